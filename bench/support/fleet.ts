// A Prometheus with many ports, for the benchmarks that go through the built data source.
import { type DataFrame, type DataQueryRequest, FieldType } from '@grafana/data';

import { seededRandom } from '../../src/engine/math/random';
import { DAY, type Period } from '../../src/engine/time/grid';

export const JUNE: Period = { from: Date.UTC(2026, 5), to: Date.UTC(2026, 6) };

/** The query that bills June from two expressions, whose metric names hold "In" and "Out". */
export const fleetQuery = (expression: (metric: string) => string, source: object) => ({
  analysis: 'bill',
  period: '2026-06',
  source: {
    datasource: { type: 'prometheus', uid: 'fleet' },
    queries: ['In', 'Out'].map((side) => ({
      direction: side.toLowerCase(),
      query: { expr: expression(`ifHC${side}Octets`) },
    })),
    accountLabel: 'ifAlias',
    ...source,
  },
  contract: { price: { currency: 'EUR', commit: 100, commitCharge: 60, perMbps: 0.8 } },
});

const NOISE = Float64Array.from({ length: 65_521 }, seededRandom(1));

/** Bit/s: a daily wave with noise, different for each series. */
export const rateAt = (series: number, time: number): number =>
  (1 + (series % 50)) *
  1e7 *
  (1.2 + Math.sin((2 * Math.PI * time) / DAY + series) + NOISE[(series * 7919 + time / 60_000) % NOISE.length]);

/** One frame for each port, shaped as Grafana's Prometheus source gives them. */
export function fleetFrames(
  ports: number,
  { range, targets }: Pick<DataQueryRequest, 'range' | 'targets'>,
  step: number,
  valueAt: (series: number, time: number) => number
): DataFrame[] {
  const side = JSON.stringify(targets).includes('ifHCOut') ? 1 : 0;
  const times: number[] = [];
  for (let time = Math.ceil(+range.from / step) * step; time <= +range.to; time += step) {
    times.push(time);
  }
  return Array.from({ length: ports }, (_, port) => {
    const labels = {
      ifAlias: `cust-${port}`,
      ifName: `xe-0/0/${port % 32}`,
      instance: `edge${port >> 5}.example`,
      job: 'snmp',
    };
    return {
      refId: targets[0].refId,
      length: times.length,
      fields: [
        { name: 'Time', type: FieldType.time, config: { interval: step }, values: [...times] },
        {
          name: 'Value',
          type: FieldType.number,
          config: {},
          labels,
          values: times.map((time) => valueAt(2 * port + side, time)),
        },
      ],
    };
  });
}
