// Every path from a real server gives what its raw samples give. BURSTLINE_SEED tries other data.
import type { DataQueryResponse } from '@grafana/data';
import { mean, omit } from 'lodash';
import { firstValueFrom } from 'rxjs';

import { backendUpstream } from '../support/backendUpstream';
import { ask, loadDataSource } from '../support/builtPlugin';
import { HOUR } from '../support/fakeSource';
import { oddPorts } from '../support/oddPorts';
import { describeWithServer, startPrometheus, startVictoriaMetrics } from '../support/servers';

const seed = Number(process.env.BURSTLINE_SEED ?? 1);
const DAYS = { from: Date.UTC(2025, 2, 1), to: Date.UTC(2025, 2, 3) };
const FEBRUARY = { from: Date.UTC(2025, 0, 31), to: Date.UTC(2025, 2, 2) };

const SERIES = [
  ...oddPorts({
    seed,
    from: DAYS.from - 3 * HOUR,
    to: DAYS.to + 3 * HOUR,
    steps: [60_000, 60_000, 30_000, 100_000, 60_000, 45_000, 60_000, 15_000, 300_000],
    ports: 40,
    labels: { fleet: 'days' },
  }),
  ...oddPorts({ seed, ...FEBRUARY, steps: [600_000], ports: 10, labels: { fleet: 'month' } }),
];

const ALL = '{fleet="days"}';
const PRICE = { currency: 'EUR', commit: 100, commitCharge: 60, perMbps: 0.01 };

/** Fields that must be within 1 bit/s. All others must be equal, to the millionth of a Mbit/s that a line shows. */
const RATES = /Rate$|^projected(Low|High)$/;

/** The fields of an open cycle that may come from summaries. */
const ESTIMATES = [
  ...['Rate', 'Low', 'High', 'Amount'].map((name) => `projected${name}`),
  ...['burstEndsAt', 'chanceOverCommit', 'levelChangedAt', 'levelChange', 'lastingRate', 'lastingAmount'],
];

const MAY_DIFFER = {
  // A query for one account does not name another.
  'old name': 'caveats',
};

function expectSame(result, raw, frames = ['bill', 'quality', 'lines']) {
  expect([result.error, raw.error]).toEqual([undefined, undefined]);
  for (const frame of frames) {
    const expected = raw.rows(frame);
    // A figure within the tolerance is replaced by the expected one, so that a failure shows only what is wrong.
    const rows = result.rows(frame).map((row, i) => {
      const isNear = (name: string) =>
        typeof row[name] === 'number' && Math.abs(row[name] - expected[i]?.[name]) <= (RATES.test(name) ? 1 : 1.1e-6);
      const near = Object.keys(row).filter((name) => isNear(name) || MAY_DIFFER[row.account] === name);
      return { ...row, ...Object.fromEntries(near.map((name) => [name, expected[i][name]])) };
    });
    expect(rows).toEqual(expected);
  }
}

const pathsOf = ({ frames }) => frames[0].meta.custom.burstline.paths;

describe.each([
  ['prometheus', startPrometheus],
  ['victoria-metrics', startVictoriaMetrics],
] as const)('%s', (program, start) => {
  describeWithServer(program)('against its raw samples', () => {
    let server, datasource;
    beforeAll(async () => {
      server = await start(SERIES);
      datasource = loadDataSource([backendUpstream(server.settings)]);
    }, 120_000);
    afterAll(() => server?.close());

    function bill({ source = {}, selector = ALL, expr = (text: string) => text, ...rest }, through = datasource) {
      const queries = ['In', 'Out'].map((side) => ({ query: { expr: expr(`ifHC${side}Octets${selector}`) } }));
      const reading = { values: 'counter', unit: 'bytes', accountLabel: 'ifAlias' };
      const saved = { datasource: { uid: server.settings.uid }, queries, ...reading, ...source };
      return ask(through, { period: 'range', source: saved, ...rest }, DAYS);
    }

    async function compare({ source = {}, ...query }, fetch = 'auto') {
      const result = await bill({ ...query, source: { ...source, fetch } });
      expectSame(result, await bill({ ...query, source: { ...source, fetch: 'raw' } }));
      return pathsOf(result);
    }

    /** A data source whose upstream keeps the customers in its answers of traffic, and may fail on some expressions. */
    function watched(fails = (_expr: string) => false) {
      const upstream = backendUpstream(server.settings);
      const fetched = new Set();
      async function query(request) {
        if (fails(request.targets[0].expr)) {
          return { state: 'Error', data: [], error: { message: 'not supported', status: 400 } };
        }
        const response = (await firstValueFrom(upstream.query(request))) as DataQueryResponse;
        response.data.forEach(({ length, fields }) => length > 1 && fetched.add(fields[1].labels.ifAlias));
        return response;
      }
      return { through: loadDataSource([{ ...upstream, query }]), fetched };
    }

    test.each([
      { direction: 'maxOfPercentiles' },
      { direction: 'maxPerSample', method: 'continuous' },
      { direction: 'sumOfPercentiles', method: 'cacti', ports: 'rankThenSum' },
      { direction: 'in', gaps: 'zero' },
      { direction: 'out', exclusions: [{ from: '2025-03-01T06:00Z', to: '2025-03-01T15:00Z', reason: 'attack' }] },
      { percentile: 99, method: 'rrdtool' },
    ])('ranking on the server gives the same bills under %j', async (contract) => {
      expect((await compare({ contract: { ...contract, price: PRICE } })).ranked).toBeGreaterThan(20);
    });

    test.each([
      { direction: 'sum' },
      { method: 'enhanced95', timeZone: 'Asia/Kathmandu' },
      { price: { kind: 'volume', currency: 'EUR', perGB: 0.01 } },
    ])('a contract that reads every slot is only metered there: %j', async (contract) => {
      const { ranked, metered } = await compare({ contract });
      expect([ranked, metered > 60]).toEqual([0, true]);
    });

    test('every slot that the server meters is the same', async () => {
      const query = { analysis: 'traffic', accounts: [...new Set(SERIES.map(({ labels }) => labels.ifAlias))] };
      const [result, raw] = await Promise.all(['slots', 'raw'].map((fetch) => bill({ ...query, source: { fetch } })));
      const [slots, expected] = [result, raw].map(({ frames }) =>
        frames.flatMap(({ fields }) => (fields[0].name === 'time' ? fields.flatMap(({ values }) => values) : []))
      );
      const isOff = (rate, i) => (rate === null) !== (expected[i] === null) || Math.abs(rate - expected[i]) > 1;
      expect(expected.length).toBeGreaterThan(60 * 2 * 576);
      expect([slots.length, slots.filter(isOff)]).toEqual([expected.length, []]);
    });

    test('slots above a stated port speed are counted the same', async () => {
      expect((await compare({ source: { portSpeed: 300 } })).ranked).toBeGreaterThan(0);
    });

    test('an open cycle that is metered gets the same projection, also after a refresh', async () => {
      for (const asOf of ['2025-03-02T15:03:07Z', '2025-03-02T22:31:00Z']) {
        const query = { period: 'current', asOf, contract: { timeZone: 'Atlantic/Azores', price: PRICE } };
        expect((await compare(query, 'slots')).metered).toBeGreaterThan(40);
      }
    });

    test.each([
      ['2025-02-09T13:20Z', { direction: 'maxPerSample', method: 'continuous' }],
      ['2025-02-16T00:00Z', { direction: 'sumOfPercentiles', price: { currency: 'EUR', perMbps: 0.01 } }],
      ['2025-02-26T05:10Z', { gaps: 'zero', price: { ...PRICE, commit: 1000 } }],
    ])(
      'an open cycle that is ranked on %s has the same figures, and nearly the same projection',
      async (day, terms) => {
        // The second is a refresh.
        for (const asOf of [day, new Date(Date.parse(day) + 3 * HOUR).toISOString()]) {
          const contract = { window: 1800, price: PRICE, ...terms };
          const query = { selector: '{fleet="month"}', period: 'current', asOf, contract };
          const [result, raw] = [await bill(query), await bill({ ...query, source: { fetch: 'raw' } })];
          const withoutEstimates = ({ rows }) => ({ rows: (name) => rows(name).map((row) => omit(row, ESTIMATES)) });
          expectSame(withoutEstimates(result), withoutEstimates(raw));
          expect(pathsOf(result).ranked).toBeGreaterThan(10);
          expect(result.notices).toContainEqual(expect.stringContaining('Projections are made from the busiest slots'));

          const expected = raw.rows('bill');
          const shifts = result
            .rows('bill')
            .flatMap(({ projectedRate }, i) =>
              projectedRate > 0 ? Math.abs(projectedRate / expected[i].projectedRate - 1) : []
            );
          expect(shifts.length).toBe(expected.filter(({ projectedRate }) => projectedRate > 0).length);
          expect(mean(shifts)).toBeLessThan(0.005);
          expect(Math.max(...shifts)).toBeLessThan(0.1);
        }
      }
    );

    test.each([
      ['America/St_Johns', 'ranked'],
      // Its half hours start on the quarter, where no server lays its steps.
      ['Asia/Kathmandu', 'raw'],
    ])('a month of half hours in %s is the same, and mostly %s', async (timeZone, path) => {
      const paths = await compare({
        selector: '{fleet="month"}',
        period: '2025-02',
        contract: { timeZone, window: 1800 },
      });
      expect(paths[path]).toBeGreaterThan(path === 'raw' ? 60 : 10);
    });

    test('a server that refuses an expression is asked for raw samples', async () => {
      const selector = '{fleet="days",ifName=~"xe-2.*"}';
      const raw = await bill({ selector, source: { fetch: 'raw' } });
      for (const word of ['last_over_time', 'offset -', 'resets', 'predict_linear(if']) {
        const result = await bill({ selector }, watched((expr) => expr.includes(word)).through);
        expectSame(result, raw);
        expect(pathsOf(result).metered > 0).toBe(word === 'last_over_time');
      }
    });

    test('a server that refuses to rank still meters', async () => {
      const result = await bill({}, watched((expr) => expr.includes('quantile_over_time')).through);
      expectSame(result, await bill({ source: { fetch: 'raw' } }));
      expect([pathsOf(result).ranked, pathsOf(result).metered > 60]).toEqual([0, true]);
    });

    const RULES = [
      { match: { ifName: '^xe-0/0/[01]$' }, account: 'first two' },
      { match: { ifAlias: '^(?<account>\\D+)$' } },
    ];

    test.each([
      ['two ports', {}, ['two ports']],
      ['A|B "$x" \\ (a.*) [[y]] 株', {}, ['A|B "$x" \\ (a.*) [[y]] 株']],
      ['muller-gmbh', {}, ['muller-gmbh']],
      ['old name', {}, ['new name', 'old name']],
      ['first two', { rules: RULES, accountLabel: undefined }, ['0', '1 late']],
      ['bundle', { rules: RULES, accountLabel: undefined }, ['bundle']],
    ])(
      'the account %s fetches only its ports, and gets the bill that it has in the fleet',
      async (account, source, aliases) => {
        const { through, fetched } = watched();
        const result = await bill({ account, source }, through);
        const fleet = await bill({ source: { ...source, fetch: 'raw' } });
        expectSame(result, { rows: (name) => fleet.rows(name).filter((row) => row.account === account) });
        expect([...fetched].filter(Boolean).sort()).toEqual(aliases);
      }
    );

    test('so does an account whose query takes a rate', async () => {
      const query = {
        expr: (text) => `sum by (ifAlias) (rate(${text}[5m])) * 8`,
        source: { values: 'rate', unit: 'bits' },
      };
      const { through, fetched } = watched();
      const [own] = (await bill({ ...query, account: 'two ports' }, through)).rows('bill');
      const unlisted = await bill(query, watched((expr) => !expr.includes('[5m]')).through);
      expect(own).toEqual(unlisted.rows('bill').find(({ account }) => account === 'two ports'));
      expect([...fetched]).toEqual(['two ports']);
    });
  });
});
