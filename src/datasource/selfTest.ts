import type { TestDataSourceResponse } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';

import { listOf, messageOf, plural } from '../analysis/words';
import { answer } from './answer';
import type { Bookshelf } from './Bookshelf';
import { Cache } from './fetch/Cache';
import plugin from './plugin.json';

/** "Save & test": checks every entry of the book, and bills the demo by the path that every query takes. */
export async function selfTest(shelf: Bookshelf): Promise<TestDataSourceResponse> {
  try {
    const book = await shelf.open();
    const faults = book.faults().map(({ name, text }) => `${name}: ${text}`);
    if (faults.length > 0) {
      const count = plural(faults.length, 'entry', 'entries');
      throw new Error(
        `The contract book has ${count} in error, which will not be billed. ${faults.slice(0, 5).join(' ')}`
      );
    }
    const now = Date.now();
    const [bill] = await answer(
      { refId: 'test', period: 'previous', source: { demo: true } },
      {
        shelf,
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
      message: `The contract book holds ${plural(book.accounts.size, 'account')}, and a trial billed ${plural(bill.length, 'demo account')}. ${sources}`,
    };
  } catch (error) {
    return { status: 'error', message: messageOf(error) };
  }
}
