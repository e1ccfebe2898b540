// What is kept of one query's answers: a segment for each chunk of time, holding a piece of each series.
import type { DataFrame, Labels } from '@grafana/data';

import { joinPieces, memoryOf, type Piece } from '../../engine/metering/pieces';
import { clip, concatenate } from '../../engine/metering/readings';
import { everyFewRows, type Task } from '../../engine/task';
import { type Grid, MINUTE, type Period } from '../../engine/time/grid';
import type { KnownSeries } from '../../frames/read/KnownSeries';
import type { Origin } from '../../frames/read/naming';
import { readSeries, type SeriesInfo } from '../../frames/read/readSeries';
import type { SeriesOptions } from '../../model/source';
import type { Caveat } from '../../pipeline/caveat';
import { reduceChunks } from '../../pipeline/run/reduceChunks';
import { inSlices } from '../../pipeline/run/slices';
import type { RawChunk } from '../../pipeline/run/workerApi';
import { lengthOf } from './Chunker';
import { labelKey } from './select/LabelIndex';

export interface Segment extends Period {
  pieces: Map<SeriesInfo, Piece[]>;
  /**
   * The series that the server metered. Where it gave only the busiest slots, the others are zero or estimates, and
   * this is the most that any of them can be, in bit/s. It is 0 where it gave every slot.
   */
  ceilings?: Map<SeriesInfo, number>;
  caveats: Caveat[];
  /** The longest stretch in which even the fullest series has no readings. Late data would land there. */
  hole?: Period;
  fetchedAt: number;
  bytes: number;
  /** How many chunks it was made of. Unset if it has no readings that joining would free. */
  chunks?: number;
}

/** How a query's answers are read. */
export interface ReadOptions {
  reading: SeriesOptions;
  origin: Origin;
  grid: Grid;
  /** Keep every reading, where otherwise those finer than the window are reduced to slots. */
  finest: boolean;
}

/** What a piece's arrays and objects take beside their numbers, in bytes. */
const PIECE_OVERHEAD = 800;

/** So few readings beyond a chunk take less memory than the arrays of a copy would. */
const PADDING_KEPT = 16;

/** The labels of a series as its source gave them. */
export const serverLabelsOf = ({ labels = {}, labelNames }: SeriesInfo): Labels =>
  Object.fromEntries(labelNames.map((name) => [name, labels[name]]));

export const keyOfSeries = (info: SeriesInfo): string => labelKey(serverLabelsOf(info));

export function bytesOf(pieces: Segment['pieces']): number {
  let bytes = 0;
  pieces.forEach((parts) => parts.forEach((piece) => (bytes += memoryOf(piece) + PIECE_OVERHEAD)));
  return bytes;
}

function longestHole(times: Float64Array, chunk: Period): Period | undefined {
  let hole = { from: chunk.from, to: times[0] ?? chunk.to };
  for (let i = 0; i < times.length; i++) {
    const next = times[i + 1] ?? chunk.to;
    if (next - times[i] > lengthOf(hole)) {
      hole = { from: times[i] + 1, to: next };
    }
  }
  const spacing = (lengthOf(chunk) - lengthOf(hole)) / Math.max(1, times.length - 1);
  return times.length === 0 || lengthOf(hole) > Math.max(5 * MINUTE, 2.5 * spacing) ? hole : undefined;
}

/** What the source itself warns of. Prometheus doubts every counter that is not named `_total`. */
export const sourceWarnings = (frames: DataFrame[]): Caveat[] =>
  [
    ...new Set(
      frames
        .flatMap(({ meta }) => meta?.notices ?? [])
        .filter(({ severity, text }) => severity !== 'info' && !text.startsWith('PromQL info'))
        .map(({ text }) => text)
    ),
  ].map((text) => ({ kind: 'source', level: 'warning', text: `The source warns: ${text}` }));

/** The readings of each series that are stamped within a chunk. */
function* readChunk(frames: DataFrame[], chunk: Period, reader: ReadOptions, known?: KnownSeries<SeriesInfo>) {
  const { series, caveats } = yield* readSeries(frames, reader.reading, () => reader.origin, known);
  const found: Array<RawChunk & { info: SeriesInfo }> = [];
  let fullest: Float64Array = new Float64Array();
  const isDue = everyFewRows();
  for (const [info, all] of series) {
    const own = clip(all, chunk);
    // A clip shares its memory, and would keep alive all that a source sent beyond the chunk.
    const readings = own.times.length + PADDING_KEPT < 0.9 * all.times.length ? concatenate([own]) : own;
    if (readings.times.length + readings.flaws.length > 0) {
      found.push({ info, readings, spec: info.spec });
      fullest = readings.times.length > fullest.length ? readings.times : fullest;
    }
    if (isDue(all.times.length)) {
      yield 1;
    }
  }
  return { found, fullest, caveats };
}

/** Reads a chunk's frames, without blocking the page. */
export async function toSegment(
  frames: DataFrame[],
  chunk: Period,
  reader: ReadOptions,
  signal: AbortSignal,
  known?: KnownSeries<SeriesInfo>
): Promise<Segment> {
  const { found, fullest, caveats } = await inSlices(readChunk(frames, chunk, reader, known), { signal });
  const kept = reader.finest
    ? found.map(({ readings }) => ({ readings }))
    : await reduceChunks(found, reader.grid, signal);
  const pieces = new Map<SeriesInfo, Piece[]>(found.map(({ info }, i) => [info, [kept[i]]]));
  return {
    ...chunk,
    pieces,
    caveats: [...caveats, ...sourceWarnings(frames)],
    hole: longestHole(fullest, chunk),
    chunks: !reader.finest && fullest.length > (1.5 * lengthOf(chunk)) / reader.grid.window ? 1 : undefined,
    fetchedAt: Date.now(),
    bytes: bytesOf(pieces),
  };
}

/** Each series' pieces, from segments that are in order. */
export function piecesBySeries(segments: Segment[]): Map<SeriesInfo, Piece[]> {
  const all = new Map<SeriesInfo, Piece[]>();
  for (const { pieces } of segments) {
    pieces.forEach((parts, info) => all.get(info)?.push(...parts) ?? all.set(info, [...parts]));
  }
  return all;
}

/** Makes one of neighbouring segments, which frees the readings that were kept at the borders between them. */
export function* joinSegments(segments: Segment[], { grid }: ReadOptions): Task<Segment> {
  const pieces = new Map<SeriesInfo, Piece[]>();
  for (const [info, parts] of piecesBySeries(segments)) {
    pieces.set(info, joinPieces(parts, info.spec, grid));
    yield 1;
  }
  return {
    from: segments[0].from,
    to: segments[segments.length - 1].to,
    pieces,
    caveats: segments.flatMap(({ caveats }) => caveats),
    fetchedAt: Math.min(...segments.map(({ fetchedAt }) => fetchedAt)),
    bytes: bytesOf(pieces),
    chunks: segments.length * segments[0].chunks!,
  };
}
