// What it costs to sort series into ports and accounts and to check them, beside the whole of the bills.
import { dateTime } from '@grafana/data';

import { prepareJob } from '../../src/analyses/prepareJob';
import { BufferPool } from '../../src/engine/metering/BufferPool';
import { runToEnd } from '../../src/engine/task';
import { MINUTE } from '../../src/engine/time/grid';
import { formatNumber, formatShare } from '../../src/format/numbers';
import { plainFeed } from '../../src/frames/read/plainFeed';
import { readQuery } from '../../src/model/query';
import { meteringGridOf, usageOfPorts } from '../../src/pipeline/cycleGrid';
import { meterAccounts } from '../../src/pipeline/meterAccounts';
import { checkPorts } from '../../src/pipeline/ports/checks';
import { meterPorts } from '../../src/pipeline/ports/meterPorts';
import { sortFeeds } from '../../src/pipeline/sortedFeed';
import { type Benchmark, type Measure, time } from '../harness';
import { fleetFrames, JUNE, rateAt } from '../support/fleet';

const SLOT = 5 * MINUTE;
const RUNS = 5;

/** Rules that put a number of ports on each account: `cust-123` goes to `cust-12`, and so on. */
const LAYOUTS = {
  'One port to an account': [{ match: { ifAlias: '(?<account>.+)' } }],
  'Ten ports to an account': [{ match: { ifAlias: '(?<account>.+).$' } }],
  'All ports on one account': [{ account: 'Everything' }],
};

const ports: Benchmark = async (scale) => {
  const count = 100 * scale;
  const range = { from: dateTime(JUNE.from), to: dateTime(JUNE.to) };
  const frames = ['ifHCIn', 'ifHCOut'].flatMap((refId) =>
    fleetFrames(count, { range: { ...range, raw: range }, targets: [{ refId }] }, SLOT, rateAt)
  );
  const measures: Measure[] = [];
  for (const [name, rules] of Object.entries(LAYOUTS)) {
    const job = prepareJob(readQuery({ period: '2026-06', source: { rules } }), { now: JUNE.to, range: JUNE });
    const { source } = job.query;
    const read = () =>
      runToEnd(plainFeed(frames, source, ({ refId }) => ({ direction: refId === 'ifHCIn' ? 'in' : 'out' })));
    const whole = await time(
      () => runToEnd(meterAccounts(job, [read()], (account) => job.analysis.keep?.(account), new BufferPool())),
      RUNS
    );

    // Metered beforehand, so that only the sorting and the checks are timed.
    const [billing] = job.terms.distinctBillings(job);
    const grid = meteringGridOf(billing);
    const series = read().series.map((one) => {
      const metered = one.meter(grid);
      return { ...one, meter: () => metered };
    });
    const ms = await time(() => {
      const [{ ports: map, directions }] = runToEnd(sortFeeds(job, [{ series, caveats: [] }]));
      for (const account of map.accounts) {
        const found = runToEnd(meterPorts(map.seriesOf(account), billing.contract, directions, grid));
        const usage = usageOfPorts(
          billing,
          found.ports.map(({ port }) => port),
          job.now
        );
        runToEnd(checkPorts({ ...found, usage, options: source, account, fetched: map, all: map, isPrivate: false }));
      }
    }, RUNS);
    measures.push({
      name,
      size: `${formatNumber(count)} ports`,
      ms,
      note: `${formatShare(ms / (whole - ms), 0)} more than the ${formatNumber(whole - ms)} ms of the rest of the bills`,
      // The target is set for the layout and the size of the bills benchmark.
      target:
        scale === 10 && measures.length === 0
          ? { text: 'at most a fifth more', met: ms <= (whole - ms) / 5 }
          : undefined,
    });
  }
  return measures;
};

export default ports;
