import type { TestDataSourceResponse } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';

import { listOf, messageOf, plural } from '../analysis/words';
import { answer } from './answer';
import { Cache } from './fetch/Cache';
import plugin from './plugin.json';
import type { Settings } from './types';

/** "Save & test": bills the demo under the saved settings, by the path that every query takes. */
export async function selfTest(settings: Settings): Promise<TestDataSourceResponse> {
  try {
    const now = Date.now();
    const [bill] = await answer(
      { refId: 'test', period: 'previous', source: { demo: true } },
      {
        settings,
        cache: new Cache(),
        scopedVars: {},
        range: { from: now, to: now },
        signal: new AbortController().signal,
        onProgress() {},
      }
    );
    const names = getDataSourceSrv()
      .getList({ metrics: true })
      .filter(({ type, meta }) => type !== plugin.id && !meta?.builtIn)
      .map(({ name }) => name);
    const sources =
      names.length > 0
        ? `Traffic can be read from ${listOf(names)}.`
        : 'To bill your own traffic, add the data source that holds it.';
    return {
      status: 'success',
      message: `The settings are valid, and a trial billed ${plural(bill.length, 'demo account')}. ${sources}`,
    };
  } catch (error) {
    return { status: 'error', message: messageOf(error) };
  }
}
