import type { DataFrame } from '@grafana/data';

import type { Caveat } from '../../analysis/caveat';
import type { SeriesName } from '../../analysis/input/feed';
import type { Reading } from '../../analysis/model/source';
import { listOf, plural } from '../../analysis/words';
import { MBIT } from '../../engine/contract/price';
import type { MeterSpec } from '../../engine/metering/metered';
import { type Readings, tidy } from '../../engine/metering/readings';
import { addTo } from '../../engine/groups';
import type { Work } from '../../engine/work';
import { type RawSeries, splitFrame } from './columns';
import { idOf, nameSeries, type Origin } from './naming';
import type { Times } from './times';
import { bitsPerUnit, readingCaveats } from './units';

/** All that is known of a series but its readings. */
export interface SeriesInfo extends SeriesName {
  id: string;
  spec: MeterSpec;
  labelNames: string[];
  caveats: Caveat[];
}

/** The series met so far, by id. Keep it over the chunks of a fetch, and each is described only once. */
export type KnownSeries = Map<string, SeriesInfo>;

export function timeCaveats({ unreadable, zoneAssumed }: Omit<Times, 'values'>): Caveat[] {
  if (unreadable === 0 && !zoneAssumed) {
    return [];
  }
  const dropped: Caveat = {
    kind: 'times',
    level: 'warning',
    text: `${plural(unreadable, 'row')} with no readable time left out.`,
  };
  const assumed: Caveat = {
    kind: 'zone',
    level: 'info',
    text: 'The source gives times with no zone. They were read as UTC.',
  };
  return [...(unreadable > 0 ? [dropped] : []), ...(zoneAssumed ? [assumed] : [])];
}

function describe(id: string, raw: RawSeries, frame: DataFrame, reading: Reading, origin: Origin): SeriesInfo {
  const label = reading.accountLabel;
  const name = nameSeries(raw, frame, origin, label);
  // Series that lack the account's label are billed together, where they can be seen.
  const account = name.account || `(no ${label})`;
  const stray: Caveat = {
    kind: 'label',
    level: 'warning',
    account,
    text: `These series have no "${label}", and are billed as one account.`,
  };
  const onReading = readingCaveats(reading, raw.field, name.aliases.at(-1) ?? '', origin.text ?? '');
  return {
    ...name,
    id,
    account,
    spec: {
      values: reading.values === 'flows' ? 'volume' : reading.values,
      bitsPerUnit: bitsPerUnit(reading, raw.field),
      stamp: reading.stamp ?? origin.stamp ?? 'start',
      counterBits: reading.counterBits,
      portSpeed: reading.portSpeed && reading.portSpeed * MBIT,
    },
    labelNames: Object.keys(raw.labels),
    caveats: name.account ? onReading : [...onReading, stray],
  };
}

function checkAccountLabel(series: SeriesInfo[], label: string | undefined): void {
  const lacksIt = ({ labelNames }: SeriesInfo) => labelNames.length > 0 && !labelNames.includes(label ?? '');
  if (label !== undefined && series.length > 0 && series.every(lacksIt)) {
    const names = new Set(series.flatMap(({ labelNames }) => labelNames));
    throw new Error(`No series has the account label "${label}". They have ${listOf([...names], 12)}.`);
  }
}

/** A source may split one series over several frames. */
const joined = (parts: RawSeries[]): Pick<RawSeries, 'times' | 'values'> =>
  parts.length === 1
    ? parts[0]
    : {
        times: parts.flatMap(({ times }) => Array.from(times)),
        values: parts.flatMap(({ values }) => Array.from(values)),
      };

/**
 * Reads any source's frames into tidy, named series: wide, long or one frame each, in any row order, with numbers
 * and times as text. Throws an error that names the cause where they cannot be read.
 */
export function* readSeries(
  frames: DataFrame[],
  reading: Reading,
  originOf: (frame: DataFrame) => Origin,
  known: KnownSeries = new Map()
): Work<{ series: Map<SeriesInfo, Readings>; caveats: Caveat[] }> {
  const caveats = new Map<string, Caveat>();
  const note = (caveat: Caveat) => caveats.set(caveat.text, caveat);
  const found = new Map<SeriesInfo, RawSeries[]>();
  for (const frame of frames) {
    if (frame.fields.some((field) => field.values.length > 0)) {
      const split = yield* splitFrame(frame, reading.accountLabel);
      timeCaveats(split.times).forEach(note);
      for (const raw of split.series) {
        const id = idOf(raw, frame);
        const info = known.get(id) ?? known.set(id, describe(id, raw, frame, reading, originOf(frame))).get(id)!;
        info.caveats.forEach(note);
        addTo(found, info, raw);
        yield 0;
      }
    }
  }
  checkAccountLabel([...found.keys()], reading.accountLabel);

  const series = new Map<SeriesInfo, Readings>();
  let last: Readings | undefined;
  for (const [info, parts] of found) {
    const { times, values } = joined(parts);
    series.set(info, (last = tidy(times, values, info.spec.values, last)));
    yield series.size / found.size;
  }
  return { series, caveats: [...caveats.values()] };
}
