import { CustomVariableSupport, type DataQueryRequest, type DataQueryResponse, toDataFrame } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';
import type { Observable } from 'rxjs';
import * as v from 'valibot';

import { prepareJob } from '../analyses/prepareJob';
import { termsFor } from '../book/termsFor';
import { DEMO_PRICES } from '../demo/prices';
import { nameOfCycle, servicePeriods } from '../engine/contract/contract';
import { HOUR, type Period } from '../engine/time/grid';
import { byName } from '../format/names';
import { formatPeriod } from '../format/times';
import { fillVariables } from '../model/fillVariables';
import { withNamedSource } from '../model/namedSources';
import { type Query, readQuery } from '../model/query';
import { isRecord, oneOf, validate, wholeNumber } from '../model/validate';
import { trafficRequestsOf } from '../pipeline/job';
import { inSlices } from '../pipeline/run/slices';
import { mapPorts } from '../pipeline/sortedFeed';
import type { DataSource } from './DataSource';
import { VariableEditor } from './editors/VariableEditor';
import { respond } from './respond';
import { feedFor, type QueryContext } from './runQuery';
import type { VariableQuery } from './types';

const listing = v.object({
  list: v.optional(oneOf(['accounts', 'cycles']), 'accounts'),
  count: v.optional(wholeNumber(1, 120), 12),
});

type Option = { text: string; value: string };

/** The accounts with traffic at either end of the time range. A whole cycle is too much to fetch for a list of names. */
async function accountsInSource(query: Query, { range, ...context }: QueryContext): Promise<string[]> {
  const now = Date.now();
  const namesIn = async (period: string, stretch: Period) => {
    const job = prepareJob({ ...query, period }, { now, range: stretch });
    const [request] = trafficRequestsOf(job);
    const { series, unfetched = [] } = await feedFor(job, request, { ...context, now });
    return (await inSlices(mapPorts([...series, ...unfetched], job, request.grid), { signal: context.signal }))
      .accounts;
  };
  const end = Math.min(now, range.to);
  const hours = [Math.min(range.from, end - HOUR), end - HOUR].map((from) => ({ from, to: from + HOUR }));
  const names = (await Promise.all(hours.map((hour) => namesIn('range', hour)))).flat();
  return names.length > 0 ? names : namesIn('auto', range);
}

async function accounts(query: Query, context: QueryContext): Promise<Option[]> {
  const { demo, datasource } = query.source;
  const names =
    demo || datasource ? await accountsInSource(query, context) : (await context.bookLoader.load()).accounts.keys();
  return [...new Set(names)].sort(byName).map((text) => ({ text, value: text }));
}

async function cycles(query: Query, count: number, { bookLoader, range }: QueryContext): Promise<Option[]> {
  const now = Date.now();
  const terms = termsFor(await bookLoader.load(), query, now, DEMO_PRICES);
  const job = {
    ...prepareJob({ ...query, period: 'current' }, { now, range }, terms),
    needs: { earlierCycles: count - 1 },
  };
  const served = terms
    .billingsOf(job, query.account ?? '')
    .filter(({ period, contract }) => servicePeriods(contract, period).length > 0);
  return [
    { text: 'Follow the time range', value: 'auto' },
    ...served.map(({ period, contract }) => ({
      text: formatPeriod(period, contract.timeZone),
      value: nameOfCycle({ contract, period }),
    })),
  ];
}

/** Lists accounts or cycles for a dashboard variable. */
export class Variables extends CustomVariableSupport<DataSource, VariableQuery> {
  editor = VariableEditor;

  constructor(private readonly datasource: DataSource) {
    super();
  }

  query({ targets, range, scopedVars = {} }: DataQueryRequest<VariableQuery>): Observable<DataQueryResponse> {
    const { bookLoader, cache, sources } = this.datasource;
    // The query of a new variable is empty text.
    const saved = { ...(isRecord(targets[0]) ? targets[0] : {}), refId: 'variable' };
    return respond([saved], async (target, { signal }) => {
      const filled = fillVariables<VariableQuery>(target, (text) => getTemplateSrv().replace(text, scopedVars));
      const { list, count } = validate(listing, filled);
      // With no source at all, a variable lists the book.
      const query = readQuery(filled.source ? withNamedSource(filled, sources) : filled);
      // Progress is not reported, since Grafana would take its frame for the list.
      const context = {
        bookLoader,
        cache,
        scopedVars,
        signal,
        onProgress() {},
        range: { from: +range.from, to: +range.to },
      };
      const options = await (list === 'cycles' ? cycles(query, count, context) : accounts(query, context));
      const fields = (['text', 'value'] as const).map((name) => ({
        name,
        type: 'string',
        values: options.map((one) => one[name]),
      }));
      return [toDataFrame({ fields })];
    });
  }
}
