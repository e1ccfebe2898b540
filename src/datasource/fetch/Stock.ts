import { inSlices } from '../../analysis/run/slices';
import { DAY, HOUR, MINUTE, type Period, SECOND } from '../../engine/time/grid';
import { KnownSeries } from '../../frames/read/KnownSeries';
import type { SeriesInfo } from '../../frames/read/readSeries';
import { lengthOf, RECENT } from './Chunker';
import { fetchChunks, rangeFor } from './chunks';
import type { Line } from './Line';
import { joinSegments, type Reader, type Segment, toSegment } from './segments';
import { together } from './together';
import { Turns } from './turns';

/** How long the others are believed. Corrections mostly come within two days. */
const lifeOf = ({ to, fetchedAt }: Segment) => (fetchedAt - to < 2 * DAY ? 15 * MINUTE : HOUR);

/** A refresh looks into this many holes for late data, newest first. */
const HOLES_CHECKED = 4;

/** Panels that refresh together differ by less than this in what they call now. */
const MOMENT = 2 * SECOND;

/** This many neighbours of a size are joined, and then as many of those, until they are some days long. */
const JOINED_AT_ONCE = 4;

export interface Order {
  line: Line;
  reader: Reader;
  span: Period;
  signal: AbortSignal;
  onProgress: (progress: number) => void;
  /** Told how many series there are as more are met. It throws to stop the fetch. */
  onSeries: (count: number) => void;
}

/**
 * What is held of one query's answers. Panels take turns at it: the first fetches, and those that waited find the
 * work done. If the first is cancelled or fails, the next carries on from there.
 */
export class Stock {
  private segments: Segment[] = [];
  private readonly series = new KnownSeries<SeriesInfo>();
  private readonly turns = new Turns(1);
  private readonly waiting = new Set<Order>();
  /** The span of the last fetch, and the same again once that has succeeded. */
  private asked?: Period;
  private held?: Period;

  get bytes(): number {
    return this.segments.reduce((total, { bytes }) => total + bytes, 0);
  }

  get isInUse(): boolean {
    return this.waiting.size > 0;
  }

  /** Segments that cover the span, in order. */
  async fill(order: Order): Promise<Segment[]> {
    const { span } = order;
    const heldBefore = this.held;
    this.waiting.add(order);
    try {
      return await this.turns.take(async () => {
        const { held } = this;
        const isShared = held && held !== heldBefore && held.from <= span.from && Math.abs(held.to - span.to) < MOMENT;
        if (!isShared) {
          await this.refresh(order);
        }
        return [...this.segments];
      });
    } finally {
      this.waiting.delete(order);
    }
  }

  private async refresh(order: Order): Promise<void> {
    const { line, reader, span, signal } = order;
    signal.throwIfAborted();
    const settled = Math.min(span.to, this.asked?.to ?? Infinity) - RECENT;
    this.segments = this.segments.filter(
      (segment) => segment.to <= settled && Date.now() - segment.fetchedAt < lifeOf(segment)
    );
    [this.asked, this.held] = [span, undefined];
    await this.dropRefilled(order);

    await fetchChunks(line, this.missing(span), {
      signal,
      keepsAll: reader.finest,
      onProgress: (progress) => this.waiting.forEach(({ onProgress }) => onProgress(progress)),
      onChunk: async (frames, chunk, signal) => {
        const segment = await inSlices(toSegment(frames, chunk, reader, this.series), { signal });
        order.onSeries(segment.pieces.size);
        this.add(segment);
        await this.compact(order, signal);
      },
    }).catch((error) => {
      // Emptiness was not confirmed.
      this.segments = this.segments.filter(({ pieces }) => pieces.size > 0);
      throw error;
    });
    this.held = { ...span };
  }

  private add(segment: Segment): void {
    this.segments = [...this.segments, segment].sort((a, b) => a.from - b.from);
  }

  private missing(span: Period): Period[] {
    const starts = [span.from, ...this.segments.map(({ to }) => Math.max(span.from, to))];
    return starts
      .map((from, i) => ({ from, to: this.segments[i]?.from ?? span.to }))
      .filter((gap) => lengthOf(gap) > 0);
  }

  /** Asking for a hole costs next to nothing while it is still empty. */
  private async dropRefilled({ line, reader, signal }: Order): Promise<void> {
    const check = (segment: Segment, hole: Period) => async (signal: AbortSignal) => {
      const frames = await line
        .ask(rangeFor(line, hole), signal)
        .catch((error) => (signal.aborted ? Promise.reject(error) : undefined));
      if (!frames || (await inSlices(toSegment(frames, hole, reader), { signal })).pieces.size > 0) {
        this.segments = this.segments.filter((other) => other !== segment);
      }
    };
    await together(
      this.segments.flatMap((segment) => (segment.hole ? check(segment, segment.hole) : [])).slice(-HOLES_CHECKED),
      signal
    );
  }

  /** Many series make short chunks, which are mostly border. */
  private async compact(order: Order, signal: AbortSignal): Promise<void> {
    let run: Segment[] = [];
    for (const segment of this.segments) {
      const last = run.at(-1);
      const fits =
        segment.chunks && !segment.hole && segment.to <= order.span.to - RECENT && lengthOf(segment) < 2 * DAY;
      run = !fits ? [] : last?.to === segment.from && last.chunks === segment.chunks ? [...run, segment] : [segment];
      if (run.length === JOINED_AT_ONCE) {
        this.segments = this.segments.filter((other) => !run.includes(other));
        this.add(await inSlices(joinSegments(run, order.reader), { signal }));
        return this.compact(order, signal);
      }
    }
  }
}
