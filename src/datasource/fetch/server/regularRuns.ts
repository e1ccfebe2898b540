// Proves which stretches of a counter the server can meter exactly.
import { rateOfRise } from '../../../engine/metering/counters';
import { hasHeartbeat } from '../../../engine/metering/heartbeat';
import type { MeterSpec } from '../../../engine/metering/metered';
import { clip, concatenate, type Readings } from '../../../engine/metering/readings';
import { findSteps } from '../../../engine/metering/steps';
import { MINUTE, type Period } from '../../../engine/time/grid';
import { lengthOf } from '../Chunker';
import type { Spacing } from './patches';

/** A patch, with its raw samples. */
export interface FetchedPatch extends Period {
  readings: Readings;
}

/** What the server and the patches tell of one counter in a period. */
export interface Evidence {
  patches: FetchedPatch[];
  /** The server's count of changes, after the period's first instant. */
  changes: number;
  /** Whether repeated readings were looked for, and so lie well inside patches. */
  areRepeatsPatched: boolean;
  spec: MeterSpec;
}

/**
 * The highest reading at which the server's regression stays within a quarter of a bit/s of the exact figure. It is
 * 2^53 octets at five minutes, where snmp_exporter wraps its counters.
 */
const highestReading = ({ bitsPerUnit }: MeterSpec, window: number) =>
  2 ** 53 * Math.min(1, ((window / (5 * MINUTE)) * 8) / bitsPerUnit);

/** Whether the readings of the patches show something that only the whole raw series meters right. */
function needsWholeSeries(readings: Readings, spec: MeterSpec, { scrape, window }: Spacing): boolean {
  const highest = highestReading(spec, window);
  // Rises may be rounded to whole units, and half of one must stay under a quarter of a bit/s.
  const isCoarse = rateOfRise(1, window, spec) > 0.5;
  // The counter only rises between patches, so its highest reading is in one of them.
  return (
    isCoarse ||
    readings.values.some((value) => value > highest) ||
    hasHeartbeat(readings) ||
    findSteps(readings.times, window).some(({ step }) => step !== scrape)
  );
}

/** Whether an edge has one sample in the scrape interval on each side of it, or none on either. */
function stateAt(edge: number, readings: Readings, scrape: number): 'regular' | 'empty' | undefined {
  const [before, after] = [edge - scrape, edge].map(
    (start) => clip(readings, { from: start + 1, to: start + scrape + 1 }).times.length
  );
  return before !== after ? undefined : (['empty', 'regular'] as const)[before];
}

/** The changes that the patches show, counting one from each patch to the next, and how many readings repeat. */
function countChanges(patches: FetchedPatch[], from: number): { changes: number; repeats: number } {
  let [changes, repeats, last] = [-1, 0, NaN];
  for (const { readings } of patches) {
    for (const value of clip(readings, { from: from + 1, to: Infinity }).values) {
      changes += Number(value !== last);
      repeats += Number(value === last);
      last = value;
    }
  }
  return { changes, repeats };
}

/**
 * The stretches between patches in which a counter is scraped once in each interval and never falls, and either never
 * stands still or always does. The other stretches between patches have no samples.
 *
 * Between patches the server found two samples in every two intervals, or none. So a stretch that starts and ends with
 * one in each interval has one in each throughout. The count of changes then shows that no reading repeats, and
 * checks the whole account of the samples. It gives `miscounted` if only that count is off, and `unproven` otherwise.
 */
export function findRegularRuns(
  { patches, changes, areRepeatsPatched, spec }: Evidence,
  period: Period,
  { scrape, window }: Spacing
): Period[] | 'miscounted' | 'unproven' {
  if (needsWholeSeries(concatenate(patches.map(({ readings }) => readings)), spec, { scrape, window })) {
    return 'unproven';
  }
  const runs: Period[] = [];
  for (let i = 1; i < patches.length; i++) {
    const [before, after] = [patches[i - 1], patches[i]];
    const state = stateAt(before.to, before.readings, scrape);
    if (state === undefined || state !== stateAt(after.from, after.readings, scrape)) {
      return 'unproven';
    }
    if (state === 'regular') {
      runs.push({ from: before.to, to: after.from });
    }
  }
  const seen = countChanges(patches, period.from);
  // The patches hold the first and the last sample of each run.
  const unseen = runs.reduce((total, run) => total + lengthOf(run) / scrape - 2, 0);
  const isStill = changes === 0 && seen.changes === 0;
  const addsUp = changes === seen.changes + unseen && (areRepeatsPatched || seen.repeats === 0);
  return isStill || addsUp ? runs : 'miscounted';
}
