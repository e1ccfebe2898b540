import { ask, loadDataSource } from '../../support/builtPlugin';
import { expectedRate, fakeSource, HOUR, JUNE, MINUTE, range, rateAt, seriesFrame } from '../../support/fakeSource';

const HOURS = { from: JUNE.from, to: JUNE.from + 4 * HOUR };

/** A Prometheus that knows matchers on `port` and `customer`. Each third port has no customer. */
function fleetOf(ports: number, labelsOf = (_port: number) => ({})) {
  const all = range(0, ports, 1).map((port) => ({
    port: `p${port}`,
    ...(port % 3 > 0 && { customer: `c${port}` }),
    ...labelsOf(port),
  }));
  const answered: number[] = [];
  function reply({ from, to }, { targets: [{ expr, instant }] }) {
    const matchers = [...expr.matchAll(/(\w+)=~"([^"]*)"/g)].map(([, label, text]) => [
      label,
      new Set(text.split('|')),
    ]);
    const found = all.filter((labels) => matchers.every(([label, values]) => values.has(labels[label] ?? '')));
    const times = instant ? [to] : range(Math.ceil(from / (5 * MINUTE)) * 5 * MINUTE, to + 1, 5 * MINUTE);
    answered.push(instant ? 0 : found.length);
    return found.map((labels) =>
      seriesFrame(
        times,
        times.map((time) => rateAt(time - 5 * MINUTE, Number(labels.port.slice(1)))),
        labels
      )
    );
  }
  return { source: fakeSource(reply, { type: 'prometheus' }), answered };
}

const queryFor = (rest = {}) => ({
  period: 'range',
  source: {
    datasource: { uid: 'fake' },
    queries: [{ direction: 'in', query: { expr: 'rate(x[5m])' } }],
    rules: [{ match: { customer: '(?<account>.+)' } }],
  },
  contract: { direction: 'in' },
  ...rest,
});

test('a fleet is billed in order, from a few bounded requests at a time, and its other ports are not fetched', async () => {
  const { source, answered } = fleetOf(1800);
  const { rows, notices } = await ask(loadDataSource([source]), queryFor(), HOURS);
  const billed = range(0, 1800, 1).filter((port) => port % 3 > 0);
  expect(rows('bill').map(({ account, billedRate }) => [account, billedRate])).toEqual(
    billed.map((port) => [`c${port}`, expectedRate(HOURS, port)])
  );
  expect(notices).toContainEqual(expect.stringContaining('No rule fits 600 ports'));
  expect(Math.max(...answered)).toBeLessThanOrEqual(250);
  expect(source.mostOpen).toBeLessThanOrEqual(4);
});

test('accounts are fetched device by device, and billed in order of name', async () => {
  const { source } = fleetOf(750, (port) => ({ instance: `edge${port % 2}` }));
  const query = jest.spyOn(source, 'query');
  const { rows } = await ask(loadDataSource([source]), queryFor(), HOURS);
  const asked = query.mock.calls.map(([{ targets }]) => targets[0].expr).filter((expr) => expr.includes('[5m]'));
  const devicesIn = (expr) => [...new Set(expr.match(/(?<=[cp])\d+/g).map((port) => port % 2))].join();
  expect([...new Set(asked.map(devicesIn))].sort()).toEqual(['0', '1']);
  expect(
    rows('bill')
      .slice(0, 3)
      .map(({ account }) => account)
  ).toEqual(['c1', 'c2', 'c4']);
});

test('the list of ports holds those on no bill, each once', async () => {
  const { rows } = await ask(loadDataSource([fleetOf(1800).source]), queryFor({ analysis: 'ports' }), HOURS);
  const unassigned = rows('ports').filter(({ state }) => state === 'unassigned');
  expect([rows('ports').length, unassigned.length]).toEqual([1800, 600]);
});

test('queries for some accounts each share one list of the fleet, and fetch only their own', async () => {
  const { source, answered } = fleetOf(90);
  const datasource = loadDataSource([source]);
  await ask(datasource, queryFor({ accounts: ['c1', 'c2', 'c4', 'c5'] }), HOURS);
  source.asked.length = 0;
  const { rows } = await ask(datasource, queryFor({ accounts: ['c7', 'c8', 'c10', 'c11'] }), HOURS);
  expect(rows('bill').map(({ account }) => account)).toEqual(['c7', 'c8', 'c10', 'c11']);
  expect(Math.max(...answered)).toBe(4);
  expect(source.asked[0]).toEqual({ from: HOURS.to - 2 * HOUR, to: HOURS.to });
});

test('a fleet over the limit is refused before any traffic is fetched', async () => {
  const { source, answered } = fleetOf(50_001);
  const { error } = await ask(loadDataSource([source]), queryFor(), HOURS);
  expect(error).toMatch(/50,001 series, where the limit is 50,000/);
  expect(answered).toEqual([0]);
});

test('an analysis that holds every account at once keeps the lower limit', async () => {
  const { source, answered } = fleetOf(6000);
  const { error } = await ask(loadDataSource([source]), queryFor({ analysis: 'fairness', period: '2025-06' }));
  expect(error).toMatch(/4,000 series of 8,640 slots .* limit is 30,000,000/);
  expect(Math.max(...answered)).toBe(0);
});
