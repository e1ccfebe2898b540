import type { TrafficDetails } from '../analysis/bill/traffic';
import { detailsOf, framesNamed, type Results, valuesOf } from './results';

type Slots = Array<number | null>;

/** One account's `traffic` frame, read back. Every array has a value for each slot of the period. */
export interface Traffic extends Omit<TrafficDetails, 'ranked'> {
  /** The start of each slot. */
  times: number[];
  in?: Slots;
  out?: Slots;
  sum?: Slots;
  /** Null is not a sample. */
  ranked: Array<TrafficDetails['ranked'][number] & { samples: Slots }>;
}

export const trafficIn = (results: Results): Traffic[] =>
  framesNamed(results, 'traffic').map((frame) => {
    const details = detailsOf<TrafficDetails>(frame);
    const samples = frame.fields.filter(({ name }) => name === 'sample');
    return {
      ...details,
      times: frame.fields[0].values,
      in: valuesOf(frame, 'in'),
      out: valuesOf(frame, 'out'),
      sum: valuesOf(frame, 'sum'),
      ranked: details.ranked.map((series, i) => ({ ...series, samples: samples[i]?.values ?? [] })),
    };
  });
