import { type DataQueryRequest, type DataQueryResponse, DataSourceApi } from '@grafana/data';

import type { Feed } from '../analysis/input/feed';
import { prepareJob, wantsOf } from '../analysis/input/job';
import { readQuery } from '../analysis/model/query';
import { runJob } from '../analysis/run/runJob';
import { inSlices } from '../analysis/run/slices';
import { DEMO_PORTS, demoRates } from '../engine/demo';
import { writeFrames } from '../frames/write';
import type { BillingQuery, Settings } from './types';

const demoFeed: Feed = {
  caveats: [],
  series: DEMO_PORTS.flatMap((port, index) =>
    (['in', 'out'] as const).map((direction) => ({
      account: port.customer.name,
      portKey: String(index),
      port: `port ${index}`,
      aliases: [],
      direction,
      meter: (grid) => ({ rates: demoRates(port, direction, grid), marks: {}, step: grid.window }),
    }))
  ),
};

export class DataSource extends DataSourceApi<BillingQuery, Settings> {
  async query({ targets, range }: DataQueryRequest<BillingQuery>): Promise<DataQueryResponse> {
    const answers = targets.map(async (target) => {
      const job = prepareJob(readQuery(target), { now: Date.now(), range: { from: +range.from, to: +range.to } });
      if (!job.query.source.demo) {
        throw new Error('Choose the demo source.');
      }
      const feeds = wantsOf(job).map(() => demoFeed);
      return inSlices(writeFrames(await runJob(job, feeds), target.refId));
    });
    return { data: (await Promise.all(answers)).flat() };
  }

  async testDatasource() {
    return { status: 'error', message: 'There is no source to test.' };
  }
}
