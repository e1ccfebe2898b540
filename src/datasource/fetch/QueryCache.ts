import { Mutex } from 'async-mutex';

import { messageOrRethrow } from '../../engine/errors';
import { DAY, HOUR, MINUTE, type Period, SECOND } from '../../engine/time/grid';
import { KnownSeries } from '../../frames/read/KnownSeries';
import type { SeriesInfo } from '../../frames/read/readSeries';
import { inSlices } from '../../pipeline/run/slices';
import { allOrAbort } from './allOrAbort';
import { lengthOf, RECENT } from './Chunker';
import { fetchChunks, rangeFor } from './chunks';
import { joinSegments, type ReadOptions, type Segment, toSegment } from './segments';
import { cutForServer, meterOnServer, type ServerOptions } from './server/meterOnServer';
import type { UpstreamQuery } from './UpstreamQuery';

/** How long a cached segment stays valid. Corrections mostly come within two days, so young data expires sooner. */
const lifeOf = ({ to, fetchedAt }: Segment) => (fetchedAt - to < 2 * DAY ? 15 * MINUTE : HOUR);

/** A refresh looks into this many holes for late data, newest first. */
const HOLES_CHECKED = 4;

/** Panels that refresh together differ by less than this in what they call now. */
const SAME_REFRESH = 2 * SECOND;

/** This many neighbours of a size are joined, and then as many of those, until they are some days long. */
const JOINED_AT_ONCE = 4;

export interface FetchRequest {
  query: UpstreamQuery;
  reader: ReadOptions;
  span: Period;
  /** Set to let the server meter what it can. */
  onServer?: ServerOptions;
  signal: AbortSignal;
  onProgress: (progress: number) => void;
  /** Told how many series there are as more are met. It throws to stop the fetch. */
  onSeries: (count: number) => void;
}

/**
 * What is held of one query's answers. Panels take turns at it: the first fetches, and those that waited find the
 * work done. If the first is cancelled or fails, the next carries on from there.
 */
export class QueryCache {
  private segments: Segment[] = [];
  private readonly series = new KnownSeries<SeriesInfo>();
  private readonly mutex = new Mutex();
  private readonly waiting = new Set<FetchRequest>();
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
  async load(request: FetchRequest): Promise<Segment[]> {
    const { span } = request;
    const heldBefore = this.held;
    this.waiting.add(request);
    try {
      return await this.mutex.runExclusive(async () => {
        const { held } = this;
        const isShared =
          held && held !== heldBefore && held.from <= span.from && Math.abs(held.to - span.to) < SAME_REFRESH;
        if (!isShared) {
          await this.refresh(request);
        }
        return [...this.segments];
      });
    } finally {
      this.waiting.delete(request);
    }
  }

  private async refresh(request: FetchRequest): Promise<void> {
    const { span, onServer, signal } = request;
    signal.throwIfAborted();
    const settled = Math.min(span.to, this.asked?.to ?? Infinity) - RECENT;
    this.segments = this.segments.filter(
      (segment) => segment.to <= settled && Date.now() - segment.fetchedAt < lifeOf(segment)
    );
    [this.asked, this.held] = [span, undefined];
    await this.dropRefilled(request);

    try {
      if (onServer) {
        await this.fetchThroughServer(request, onServer);
      }
      await this.fetchRaw(request, this.missing(span), (progress) => this.report(progress));
    } catch (error) {
      // An empty segment is believed only once its whole fetch has succeeded.
      this.segments = this.segments.filter(({ pieces }) => pieces.size > 0);
      throw error;
    }
    this.held = { ...span };
  }

  private report(progress: number): void {
    this.waiting.forEach(({ onProgress }) => onProgress(progress));
  }

  private fetchRaw(request: FetchRequest, periods: Period[], onProgress?: (progress: number) => void): Promise<void> {
    const { query, reader, signal } = request;
    return fetchChunks(query, periods, {
      signal,
      keepsAll: reader.finest,
      onProgress,
      onChunk: async (frames, chunk, signal, caveats) => {
        const segment = await toSegment(frames, chunk, reader, signal, this.series);
        request.onSeries(segment.pieces.size);
        this.add({ ...segment, caveats: [...segment.caveats, ...caveats] });
        await this.compact(request, signal);
      },
    });
  }

  /** The newest hours are always fetched raw: late samples may still come, and they show how the series are scraped. */
  private async fetchThroughServer(request: FetchRequest, onServer: ServerOptions): Promise<void> {
    const { span } = request;
    const recentFrom = Math.max(span.from, Math.floor((span.to - RECENT) / (5 * MINUTE)) * 5 * MINUTE);
    await this.fetchRaw(request, this.missing({ from: recentFrom, to: span.to }));
    const recent = this.segments.filter(({ to }) => to > recentFrom);
    for (const period of this.missing(span).flatMap(cutForServer)) {
      const onProgress = (progress: number) =>
        this.report((period.from - span.from + progress * lengthOf(period)) / lengthOf(span));
      const segment = await meterOnServer({ ...request, ...onServer, known: this.series, period, recent, onProgress });
      if (segment) {
        this.add(segment);
      }
    }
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

  /** Drops the segments whose holes have been filled by late data. Asking costs next to nothing while one is empty. */
  private async dropRefilled({ query, reader, signal }: FetchRequest): Promise<void> {
    const check = (segment: Segment, hole: Period) => async (signal: AbortSignal) => {
      // After a failure the segment is fetched again, and that explains the failure if it lasts.
      const refetched = await query
        .fetchWithRetries(rangeFor(query, hole), signal)
        .then((frames) => toSegment(frames, hole, reader, signal))
        .catch((error) => void messageOrRethrow(error));
      if (!refetched || refetched.pieces.size > 0) {
        this.segments = this.segments.filter((other) => other !== segment);
      }
    };
    await allOrAbort(
      this.segments.flatMap((segment) => (segment.hole ? check(segment, segment.hole) : [])).slice(-HOLES_CHECKED),
      signal
    );
  }

  /** Merges neighbouring segments, to free the raw readings that each keeps at its ends. */
  private async compact(request: FetchRequest, signal: AbortSignal): Promise<void> {
    let run: Segment[] = [];
    for (const segment of this.segments) {
      const last = run.at(-1);
      const fits =
        segment.chunks && !segment.hole && segment.to <= request.span.to - RECENT && lengthOf(segment) < 2 * DAY;
      run = !fits ? [] : last?.to === segment.from && last.chunks === segment.chunks ? [...run, segment] : [segment];
      if (run.length === JOINED_AT_ONCE) {
        this.segments = this.segments.filter((other) => !run.includes(other));
        this.add(await inSlices(joinSegments(run, request.reader), { signal }));
        return this.compact(request, signal);
      }
    }
  }
}
