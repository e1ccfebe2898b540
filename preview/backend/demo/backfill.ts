import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

import { openMetrics } from '../openMetrics';
import { COUNTERS, scrape } from './counters';

/** Writes the demo counters from the start of last month until now, for a real Prometheus to import. */
export function writeDemoCounters(path: string): Promise<void> {
  const now = new Date();
  const range = { from: Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - 1, 0), to: now.getTime() };
  return pipeline(openMetrics(COUNTERS.map((counter) => scrape(counter, range))), createWriteStream(path));
}
