import type { Caveat } from '../analysis/caveat';
import type { Feed, FeedSeries, Want } from '../analysis/input/feed';
import { DIRECTIONS } from '../engine/contract/contract';
import { DEMO_PORTS, demoRates } from '../engine/demo';
import type { Metered } from '../engine/metering/metered';
import { type Grid, SECOND, slotsEndedBy } from '../engine/time/grid';
import { checkSlots } from './fetch/limits';

/** Fine enough to show how the window moves a bill, and light enough for every customer at once. */
const FINEST_STEP = 10;

const DEMO: Caveat = { kind: 'demo', level: 'info', text: 'Demo data: the customers and their traffic are made up.' };

interface Choice {
  /** Seconds. */
  step?: number;
  account?: string;
}

/** The demo customers' traffic until now. */
export function demoFeed({ grid: whole, finest }: Want, now: number, { step = FINEST_STEP, account }: Choice): Feed {
  const window = finest ? Math.min(whole.window, Math.ceil(step) * SECOND) : whole.window;
  const series = DEMO_PORTS.flatMap((port) =>
    DIRECTIONS.map((direction): FeedSeries => {
      const meter = (grid: Grid): Metered => {
        const rates = new Float64Array(grid.count).fill(NaN);
        rates.set(demoRates(port, direction, { ...grid, count: slotsEndedBy(grid, now) }));
        return { rates, marks: {}, step: Math.min(grid.window, window) };
      };
      return { account: port.customer.name, portKey: port.name, port: port.name, aliases: [], direction, meter };
    })
  );
  const used = series.filter((one) => account === undefined || one.account === account);
  checkSlots(used.length, { ...whole, window, count: (whole.count * whole.window) / window });
  return { series: whole.start <= now ? series : [], caveats: [DEMO] };
}
