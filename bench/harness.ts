/** One line of the report. Both times come from the same run, so their ratio holds on a busy machine too. */
export interface Measure {
  name: string;
  /** Such as "1,000 accounts". */
  size: string;
  ms: number;
  /** What it is compared with, and how long that takes at this size. */
  baseline?: { name: string; ms: number };
  /** Such as "at least 10x", with whether it was met. */
  target?: { text: string; met: boolean };
  note?: string;
}

/**
 * What each file in bench/subjects exports by default. It is called at scale 1, the usual size, and at scale 10,
 * each time in a process of its own, so that peak memory is its own too.
 */
export type Benchmark = (scale: 1 | 10) => Promise<Measure[]> | Measure[];

/** The best of a few runs, in milliseconds. The first also warms the compiler. */
export async function time(run: () => unknown, runs = 3): Promise<number> {
  let best = Infinity;
  // Not between runs: a forced collection also throws away compiled code.
  globalThis.gc?.();
  for (let i = 0; i < runs; i++) {
    const start = performance.now();
    await run();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

export const fasterBy = (times: number, ms: number, baselineMs: number): Measure['target'] => ({
  text: `at least ${times}x`,
  met: baselineMs / ms >= times,
});

export const under = (limitMs: number, ms: number): Measure['target'] => ({
  text: `under ${limitMs} ms`,
  met: ms < limitMs,
});
