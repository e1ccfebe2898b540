// A month of one-minute counters on real servers, against the query that a user would write instead.
import { lastValueFrom } from 'rxjs';

import { MINUTE, type Period, SECOND } from '../../src/engine/time/grid';
import { formatNumber } from '../../src/format/numbers';
import { requestFor } from '../../tests/support/builtPlugin';
import type { Benchmark, Measure } from '../harness';
import { fleetQuery, JUNE } from '../support/fleet';
import { type Cost, costOf, describeCost, load, type Server, upstreamOf } from '../support/load';
import { SERVERS, startServer } from '../support/realServers';

/** Three weeks into the cycle. */
const OPEN: Period = { from: JUNE.from, to: Date.UTC(2026, 5, 22) };

/** The ports whose raw samples are fetched. Those of 1,000 would take minutes, and are ten times as many bytes. */
const RAW_PORTS = 100;

const counters = (fetch: string, rest = {}, matchers = '') => ({
  ...fleetQuery((metric) => metric + matchers, { values: 'counter', unit: 'bytes', fetch }),
  ...rest,
});

/** Instant queries for both directions at once, as a panel sends them. */
function askPlainly(server: Server, expression: (metric: string) => string, period: Period): Promise<Cost> {
  const { query } = upstreamOf(server);
  const askFor = async (metric: string) => {
    const request = requestFor([{ expr: expression(metric), instant: true }], period);
    const { error } = (await lastValueFrom(query(request))) as { error?: { message: string } };
    if (error) {
      throw new Error(error.message);
    }
  };
  return costOf(server, () => Promise.all(['ifHCInOctets', 'ifHCOutOctets'].map(askFor)));
}

const secondsOf = ({ from, to }: Period) => `${(to - from) / SECOND}s`;

const quantileOfRate = (server: Server, period: Period) =>
  askPlainly(server, (metric) => `quantile_over_time(0.95, rate(${metric}[5m])[${secondsOf(period)}:5m]) * 8`, period);

/** The run with the middle ratio, of a few that each follow a run of the baseline. A single run can be far off. */
async function middleRun<Own extends Cost>(runs: number, baseline: () => Promise<Cost>, own: () => Promise<Own>) {
  const all: Array<{ baseline: Cost; cost: Own }> = [];
  while (all.length < runs) {
    all.push({ baseline: await baseline(), cost: await own() });
  }
  return all.sort((a, b) => a.cost.ms / a.baseline.ms - b.cost.ms / b.baseline.ms)[runs >> 1];
}

function against(
  { baseline, cost }: { baseline: Cost; cost: Cost },
  most?: number
): Pick<Measure, 'ms' | 'target' | 'note'> {
  const [wall, processor] = [cost.ms / baseline.ms, cost.serverMs / baseline.serverMs].map((ratio) =>
    formatNumber(ratio, 1)
  );
  const times = `${wall} times quantile_over_time (${formatNumber(baseline.ms)} ms), and ${processor} times its processor time`;
  return {
    ms: cost.ms,
    note: `${times}; ${describeCost(cost)}`,
    target: most ? { text: `at most ${most} times`, met: cost.ms <= most * baseline.ms } : undefined,
  };
}

/** Single queries with no client behind them, which show how near any exact figure can come to the baseline. */
function bareQueries({ program }: Server): Record<string, (metric: string) => string> {
  const month = secondsOf(JUNE);
  const around = (metric: string) => `${metric}[119999ms] offset -1m`;
  const edge = (metric: string) => `predict_linear(${around(metric)}, ${program === 'prometheus' ? 0 : -60})`;
  return {
    'The percentile of exact slots, unchecked': (metric) =>
      `quantile_over_time(0.95, idelta(${edge(metric)}[6m:5m])[${month}:5m])`,
    'A count of resets': (metric) => `resets(${metric}[${month}])`,
    'A count of the edges without two samples': (metric) =>
      `count_over_time((count_over_time(${around(metric)}) != 2)[${month}:5m])`,
  };
}

async function measure(server: Server, ports: number): Promise<Measure[]> {
  const size = `${formatNumber(ports)} ports on ${server.program}`;
  // The first run reads the data from disk.
  await quantileOfRate(server, JUNE);
  const ofJune = () => quantileOfRate(server, JUNE);
  const runs = ports > RAW_PORTS ? 3 : 5;
  const closed = await middleRun(runs, ofJune, () => load(server, counters('auto'), ports));
  const raw = await load(server, counters('raw', {}, '{tens=~"1|2"}'), RAW_PORTS);
  const share = closed.cost.bytes / ((raw.bytes * ports) / RAW_PORTS);
  const worst = Math.max(...raw.rates.map((rate, i) => Math.abs(rate - closed.cost.rates[i])));

  const inOpenCycle = counters('auto', { asOf: new Date(OPEN.to).toISOString() });
  const open = await middleRun(
    runs,
    () => quantileOfRate(server, OPEN),
    () => load(server, inOpenCycle, ports)
  );

  const bare: Measure[] = [];
  for (const [name, expression] of ports > RAW_PORTS ? [] : Object.entries(bareQueries(server))) {
    bare.push({ name, size, ...against(await middleRun(runs, ofJune, () => askPlainly(server, expression, JUNE))) });
  }

  // This port has missed and late scrapes, and a reset.
  const one = await load(server, counters('auto', { analysis: 'traffic', account: 'cust-27' }), 1);
  const own = await askPlainly(server, (metric) => `${metric}{ifAlias="cust-27"}[${secondsOf(JUNE)}]`, JUNE);
  return [
    { name: 'A closed month', size, ...against(closed, 3) },
    {
      name: 'The same from raw samples',
      size: `${RAW_PORTS} of those`,
      ms: raw.ms,
      note: `${describeCost(raw)}; the bills differ by at most ${worst.toPrecision(2)} bit/s; the closed month took ${formatNumber(100 * share, 2)}% of the raw bytes`,
      target: { text: 'at most 2% and 1 bit/s', met: share <= 0.02 && worst <= 1 },
    },
    { name: 'An open cycle, with projections', size, ...against(open, 6) },
    {
      name: "One account's traffic",
      size,
      ms: one.ms,
      note: `${describeCost(one)}; its raw samples are ${formatNumber(own.bytes / 1e6, 2)} MB`,
      target: { text: 'no more than those', met: one.bytes <= own.bytes },
    },
    ...bare,
  ];
}

const servers: Benchmark = async (scale) => {
  const measures: Measure[] = [];
  for (const program of SERVERS) {
    const server = await startServer(program, 100 * scale, MINUTE);
    measures.push(...(await measure(server, 100 * scale).finally(server.stop)));
  }
  return measures;
};

export default servers;
