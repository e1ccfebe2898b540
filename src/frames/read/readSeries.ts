import type { DataFrame } from '@grafana/data';

import type { Caveat } from '../../analysis/caveat';
import type { SeriesName } from '../../analysis/input/feed';
import type { Reading } from '../../analysis/model/source';
import { listOf, plural } from '../../analysis/words';
import { MBIT } from '../../engine/contract/price';
import type { MeterSpec } from '../../engine/metering/metered';
import { type Readings, tidy } from '../../engine/metering/readings';
import type { Work } from '../../engine/work';
import { type RawSeries, splitFrame } from './columns';
import { nameSeries, type Origin } from './naming';
import type { Times } from './times';
import { bitsPerUnit, readingCaveats } from './units';

export interface SourceSeries extends SeriesName {
  /** The same in every chunk of a fetch. */
  id: string;
  spec: MeterSpec;
  readings: Readings;
}

function timeCaveats({ unreadable, zoneAssumed }: Times): Caveat[] {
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

/** Series that lack the account's label are billed together, where they can be seen. */
function claimStrays(series: SourceSeries[], labelNames: Set<string>, label: string | undefined): Caveat[] {
  const strays = series.filter(({ account }) => account === '');
  if (strays.length === 0 || label === undefined) {
    return [];
  }
  if (strays.length === series.length && !labelNames.has(label)) {
    throw new Error(`No series has the account label "${label}". They have ${listOf([...labelNames], 12)}.`);
  }
  const account = `(no ${label})`;
  strays.forEach((stray) => (stray.account = account));
  return [
    {
      kind: 'label',
      level: 'warning',
      account,
      text: `These series have no "${label}", and are billed as one account.`,
    },
  ];
}

const joined = <Cell>(parts: Array<ArrayLike<Cell>>) =>
  parts.length === 1 ? parts[0] : parts.flatMap((part) => Array.from(part));

/**
 * Reads any source's frames into tidy, named series: wide, long or one frame each, in any row order, with numbers
 * and times as text. Throws an error that names the cause where they cannot be read.
 */
export function* readSeries(
  frames: DataFrame[],
  reading: Reading,
  originOf: (frame: DataFrame) => Origin
): Work<{ series: SourceSeries[]; caveats: Caveat[] }> {
  const values = reading.values === 'flows' ? 'volume' : reading.values;
  const caveats = new Map<string, Caveat>();
  const note = (more: Caveat[]) => more.forEach((caveat) => caveats.set(caveat.text, caveat));
  const labelNames = new Set<string>();
  // A source may split one series over several frames.
  const found = new Map<string, { name: Omit<SourceSeries, 'readings'>; parts: RawSeries[] }>();

  for (const [index, frame] of frames.entries()) {
    if (frame.fields.some((field) => field.values.length > 0)) {
      const origin = originOf(frame);
      const split = splitFrame(frame, reading.accountLabel);
      note(timeCaveats(split.times));
      for (const raw of split.series) {
        const name = nameSeries(raw, frame, origin, reading.accountLabel);
        const spec: MeterSpec = {
          values,
          bitsPerUnit: bitsPerUnit(reading, raw.field),
          stamp: reading.stamp ?? origin.stamp ?? 'start',
          counterBits: reading.counterBits,
          portSpeed: reading.portSpeed && reading.portSpeed * MBIT,
        };
        found.set(name.id, { name: { ...name, spec }, parts: [...(found.get(name.id)?.parts ?? []), raw] });
        note(readingCaveats(reading, raw.field, name.aliases[name.aliases.length - 1] ?? '', origin.text ?? ''));
        Object.keys(raw.labels).forEach((label) => labelNames.add(label));
        yield index / frames.length / 10;
      }
    }
  }

  const series: SourceSeries[] = [];
  for (const { name, parts } of found.values()) {
    const readings = tidy(joined(parts.map((part) => part.times)), joined(parts.map((part) => part.values)), values);
    series.push({ ...name, readings });
    yield 0.1 + (0.9 * series.length) / found.size;
  }
  note(claimStrays(series, labelNames, reading.accountLabel));
  return { series, caveats: [...caveats.values()] };
}
