// The ways in which a series' traffic can come from a source. All give the same bill.
import { formatNumber } from '../format/numbers';
import { listOf } from '../format/sentences';
import type { FeedSeries } from '../pipeline/feed';
import type { JobResult } from '../pipeline/run/runJob';
import type { FetchedSeries } from './fetch/fetchFeed';

export type PathCounts = NonNullable<JobResult['paths']>;

const WORDS: Record<keyof PathCounts, string> = {
  ranked: 'ranked on the server',
  metered: 'metered on the server',
  raw: 'fetched as raw samples',
};

/** Adds series to the counts of their paths. */
export function countPaths(
  series: ReadonlyArray<FetchedSeries | FeedSeries>,
  counts: PathCounts = { raw: 0, metered: 0, ranked: 0 }
): PathCounts {
  for (const one of series) {
    const ceiling = 'ceiling' in one ? one.ceiling : undefined;
    counts[ceiling === undefined ? 'raw' : ceiling > 0 ? 'ranked' : 'metered']++;
  }
  return counts;
}

/** The result with its paths, and with a note on them if the server did any of the work. */
export function withPaths(result: JobResult, paths: PathCounts, usedSummaries = false): JobResult {
  const taken = (Object.keys(WORDS) as Array<keyof PathCounts>).filter((path) => paths[path] > 0);
  const counts = taken.map((path) => `${formatNumber(paths[path])} ${WORDS[path]}`);
  const onProjections = usedSummaries ? ' Projections are made from the busiest slots and hourly means.' : '';
  const text = `Series: ${listOf(counts)}. The figures are those that the raw samples give.${onProjections}`;
  const notes = paths.ranked + paths.metered > 0 ? [{ kind: 'path', level: 'info' as const, text }] : [];
  return { ...result, paths, caveats: [...result.caveats, ...notes] };
}
