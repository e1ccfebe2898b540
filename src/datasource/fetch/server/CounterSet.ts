import type { Labels } from '@grafana/data';

import { type Grid, gridOver, type Period } from '../../../engine/time/grid';
import type { KnownSeries } from '../../../frames/read/KnownSeries';
import type { SeriesInfo } from '../../../frames/read/readSeries';
import type { Caveat } from '../../../pipeline/caveat';
import { fetchChunks } from '../chunks';
import { keyOfSeries, piecesBySeries, type ReadOptions, type Segment, toSegment } from '../segments';
import { LabelIndex } from '../select/LabelIndex';
import { selectorText } from '../select/selector';
import type { UpstreamQuery } from '../UpstreamQuery';
import type { Rows } from './ask';
import type { Counters, Dialect } from './expressions';

/** A query for counters, and how its answers are read. */
export interface CounterSource {
  query: UpstreamQuery;
  reader: ReadOptions;
  known: KnownSeries<SeriesInfo>;
  /** It ends well before now. */
  period: Period;
}

/** Some of the series, and the query that is narrowed to them. */
export interface Part {
  query: UpstreamQuery;
  keys: Set<string>;
}

/** The counters that one query has in one period, by `labelKey`. Any of them can be asked for alone. */
export class CounterSet {
  readonly keys: string[];
  /** The whole slots of the period. */
  readonly grid: Grid;
  /** Those of the raw samples that have been fetched, by their text. */
  readonly caveats = new Map<string, Caveat>();
  private readonly index: LabelIndex;

  /** `changes` has a row for each series, with the server's count of its changes. */
  constructor(
    readonly source: CounterSource,
    private readonly dialect: Dialect,
    private readonly changes: Map<string, Rows>
  ) {
    const { period, reader } = source;
    const { window } = reader.grid;
    this.keys = [...changes.keys()];
    this.grid = gridOver({ from: Math.ceil(period.from / window) * window, to: period.to }, window);
    this.index = new LabelIndex(new Map<string, Labels>([...changes].map(([key, { labels }]) => [key, labels])));
  }

  changesOf(key: string): number {
    return this.changes.get(key)!.values[0];
  }

  partsOf(keys: string[]): Part[] {
    return this.index
      .select(keys)
      .map(({ keys, matchers }) => ({ query: this.source.query.narrowed(matchers), keys: new Set(keys) }));
  }

  countersOf({ query }: Part, scrape: number): Counters {
    return { selector: selectorText(query.selector!), dialect: this.dialect, scrape, window: this.grid.window };
  }

  async fetchRaw({ query, keys }: Part, period: Period, reader: ReadOptions, signal: AbortSignal) {
    const segments: Segment[] = [];
    const ofPart = { ...reader, origin: { ...reader.origin, isPart: query.isNarrowed } };
    await fetchChunks(query, [period], {
      signal,
      onChunk: async (frames, chunk, signal) => {
        segments.push(await toSegment(frames, chunk, ofPart, signal, this.source.known));
      },
    });
    segments.flatMap(({ caveats }) => caveats).forEach((caveat) => this.caveats.set(caveat.text, caveat));
    const all = piecesBySeries(segments.sort((a, b) => a.from - b.from));
    return new Map([...all].filter(([info]) => keys.has(keyOfSeries(info))));
  }
}
