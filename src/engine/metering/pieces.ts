import { firstAtLeast, highest } from '../math/statistics';
import { type Grid, gridOver, HOUR, type Period, periodOf, slotAt, slotStart } from '../time/grid';
import type { BufferPool } from './BufferPool';
import { copyRates } from './copyRates';
import { hasHeartbeat } from './heartbeat';
import { meter } from './meter';
import { MARKS, type Metered, type MeterSpec } from './metered';
import { clip, concatenate, type Readings } from './readings';
import { ReadingsView } from './ReadingsView';
import { findSteps } from './steps';
import { hasGaps } from './volumes';

/** How many readings are kept on each side of a cut. Metering a slot never looks further ahead or back. */
const CONTEXT = 32;

/**
 * What is kept of one series from one chunk of time. Readings finer than the window are metered at once, but for
 * those near the chunk's ends, whose slots depend on the next chunk. So no rate depends on where chunks were cut.
 */
export interface Piece {
  readings: Readings;
  middle?: { grid: Grid; metered: Metered };
}

/** The readings to fetch for a grid: enough to bridge the longest estimate, and to align whole samples. */
export function withMargin(grid: Grid): Period {
  const { from, to } = periodOf(grid);
  const margin = HOUR + 2 * grid.window;
  return { from: from - margin, to: to + margin };
}

/** The slots that do not depend on any other chunk, and the readings that the rest need. Only for fine readings. */
function findMiddle(readings: Readings, spec: MeterSpec, like: Grid): { grid: Grid; ends: Readings } | undefined {
  const { times } = readings;
  const isFine = () => findSteps(times, like.window).every(({ step }) => step < like.window);
  if (times.length < 8 * CONTEXT || times[CONTEXT] - times[0] >= CONTEXT * like.window || !isFine()) {
    return undefined;
  }
  // What these gaps mean is told from the whole series, so their readings must stay.
  if (hasHeartbeat(readings) || (spec.values === 'volume' && hasGaps(times, like.window))) {
    return undefined;
  }
  const from = slotStart(like, slotAt(like, times[CONTEXT]) + 1);
  const to = slotStart(like, slotAt(like, times[times.length - CONTEXT]));
  const headEnd = times[firstAtLeast(times, from) + CONTEXT];
  const tailStart = times[firstAtLeast(times, to) - CONTEXT];
  if (!(headEnd < tailStart)) {
    return undefined;
  }
  const ends = [clip(readings, { from: -Infinity, to: headEnd }), clip(readings, { from: tailStart, to: Infinity })];
  return { grid: gridOver({ from, to }, like.window), ends: concatenate(ends) };
}

/** Shrinks a chunk's readings, for use on any grid with the window and phase of the given one. */
export function reduceChunk(readings: Readings, spec: MeterSpec, like: Grid): Piece {
  const found = findMiddle(readings, spec, like);
  return found
    ? { readings: found.ends, middle: { grid: found.grid, metered: meter(readings, spec, found.grid) } }
    : { readings };
}

/** Makes one piece of those from neighbouring chunks, where that frees the readings kept between them. */
export function joinPieces(pieces: Piece[], spec: MeterSpec, like: Grid): Piece[] {
  const { grid, ends } = findMiddle(concatenate(pieces.map(({ readings }) => readings)), spec, like) ?? {};
  return grid && ends ? [{ readings: ends, middle: { grid, metered: meterPieces(pieces, spec, grid) } }] : pieces;
}

/** Meters a series from its pieces, which must be in order and come from chunks that do not overlap. */
export function meterPieces(pieces: Piece[], spec: MeterSpec, grid: Grid, pool?: BufferPool): Metered {
  const copied =
    pieces.every(({ middle }) => !middle) &&
    copyRates(
      pieces.map(({ readings }) => readings),
      spec,
      grid,
      pool
    );
  if (copied) {
    return copied;
  }
  const parts = pieces.map(({ readings }) => clip(readings, withMargin(grid)));
  const omitted = pieces.flatMap(({ middle }) => (middle ? periodOf(middle.grid) : []));
  const metered = meter(parts.length === 1 ? parts[0] : concatenate(parts), spec, grid, omitted);
  for (const { middle } of pieces) {
    if (middle) {
      overwrite(metered, middle.metered, slotAt(grid, middle.grid.start));
    }
  }
  return metered;
}

function overwrite(whole: Metered, part: Metered, offset: number): void {
  const first = Math.max(0, offset);
  const end = Math.min(whole.rates.length, offset + part.rates.length);
  if (first >= end) {
    return;
  }
  whole.rates.set(part.rates.subarray(first - offset, end - offset), first);
  whole.step = highest([whole.step, part.step]);
  for (const mark of MARKS) {
    const counts = part.marks[mark];
    if (counts) {
      (whole.marks[mark] ??= new Uint16Array(whole.rates.length)).set(
        counts.subarray(first - offset, end - offset),
        first
      );
    } else {
      whole.marks[mark]?.fill(0, first, end);
    }
  }
}

function memoryOfReadings(readings: Readings): number {
  if (readings instanceof ReadingsView) {
    // They share their times with other series.
    return 8 * readings.source.length;
  }
  const [times, values] = [readings.times.buffer, readings.values.buffer];
  return times.byteLength + (values === times ? 0 : values.byteLength);
}

/** What a piece holds in memory, for the cache's bound. */
export const memoryOf = ({ readings, middle }: Piece): number =>
  memoryOfReadings(readings) + (middle?.metered.rates.byteLength ?? 0);
