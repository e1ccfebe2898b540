// The methods that reproduce another tool's figure, held against that tool.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';

import { billOf } from '../../src/engine/bill/bill';
import { seededRandom } from '../../src/engine/math/random';
import { describeWithServer, startPrometheus } from '../support/servers';
import { newFolder } from '../support/servers/process';
import { JUNE, SLOT, usageOf } from '../support/usage';

/** Months of 28 to 31 days, two with a clock change, and two short series. */
const COUNTS = [8064, 8352, 8640, 8928, 8652, 8916, 100, 21];
const PERCENTILES = [95, 90, 99.5];

const random = seededRandom(95);
// All different, so that a rank that is one off shows.
const RATES = Array.from({ length: Math.max(...COUNTS) }, (_, slot) => Math.floor(random() * 1e5) * 1e4 + slot);
const GAPPY = RATES.map((rate) => (random() < 0.03 ? NaN : rate));

const ours = (rates, terms) => billOf(usageOf({ in: rates }, terms)).rate;
const endOf = (count) => (JUNE + count * SLOT) / 1000;

describeWithServer('rrdtool')('the rrdtool method', () => {
  let folder;
  const rrdtool = (...args) => execFileSync('rrdtool', args.map(String), { cwd: folder, encoding: 'utf8' });

  beforeAll(() => {
    folder = newFolder();
    const sources = ['DS:whole:GAUGE:300:U:U', 'DS:gappy:GAUGE:300:U:U', 'RRA:AVERAGE:0.5:1:10000'];
    rrdtool('create', 'port.rrd', '--start', endOf(0), '--step', 300, ...sources);
    rrdtool('update', 'port.rrd', ...RATES.map((rate, slot) => `${endOf(slot + 1)}:${rate}:${GAPPY[slot] || 'U'}`));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function theirs(source, count, operation) {
    // An end on a border would take in the next sample too, and a graph narrower than the data would average it.
    const range = ['--start', endOf(0), '--end', endOf(count) - 1, '--step', 300, '--width', 10000];
    const steps = [`DEF:rate=port.rrd:${source}:AVERAGE`, `VDEF:figure=rate,${operation}`, 'PRINT:figure:%.0lf'];
    return Number(rrdtool('graph', 'unused.png', ...range, ...steps).split('\n')[1]);
  }

  test.each(COUNTS)('agrees with PERCENT, and with PERCENTNAN over gaps, on %i samples', (count) => {
    for (const percentile of PERCENTILES) {
      const terms = { method: 'rrdtool', percentile };
      expect(ours(RATES.slice(0, count), terms)).toBe(theirs('whole', count, `${percentile},PERCENT`));
      expect(ours(GAPPY.slice(0, count), terms)).toBe(theirs('gappy', count, `${percentile},PERCENTNAN`));
    }
  });

  test('ranks gaps as zero to agree with PERCENT over them', () => {
    expect(ours(GAPPY.slice(0, 8640), { method: 'rrdtool', gaps: 'zero' })).toBe(theirs('gappy', 8640, '95,PERCENT'));
  });

  test('is needed: the usual contract bills another sample in a leap February', () => {
    expect(ours(RATES.slice(0, 8352), {})).toBeGreaterThan(theirs('whole', 8352, '95,PERCENT'));
  });
});

describeWithServer('prometheus')('the continuous method', () => {
  let server;
  const seriesOf = (name, rates) => ({
    labels: { __name__: name },
    times: rates.flatMap((rate, slot) => (Number.isNaN(rate) ? [] : endOf(slot + 1) * 1000)),
    values: rates.filter((rate) => !Number.isNaN(rate)),
  });

  beforeAll(async () => {
    server = await startPrometheus([seriesOf('whole', RATES), seriesOf('gappy', GAPPY)]);
  });
  afterAll(() => server?.close());

  test.each(COUNTS)('agrees with quantile_over_time on %i samples, with gaps or none', async (count) => {
    for (const [name, rates] of Object.entries({ whole: RATES, gappy: GAPPY })) {
      for (const percentile of PERCENTILES) {
        const query = `quantile_over_time(${percentile / 100}, ${name}[${count * 5}m])`;
        const search = new URLSearchParams({ query, time: String(endOf(count)) });
        const { data } = await (await fetch(`${server.settings.url}/api/v1/query?${search}`)).json();
        const theirs = Number(data.result[0].value[1]);
        expect(ours(rates.slice(0, count), { method: 'continuous', percentile })).toBeCloseTo(theirs, 3);
      }
    }
  });
});
