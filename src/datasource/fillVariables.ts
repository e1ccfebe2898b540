import type { ScopedVars } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';

import { isRecord } from '../analysis/model/validate';

/** Another source fills in its own queries, because only it knows how its language quotes them. */
const LEFT_ALONE = ['query', 'datasource'];

/** A copy of something saved, with the dashboard's variables filled in wherever it holds text. */
export function fillVariables<Saved>(saved: Saved, scopedVars: ScopedVars): Saved {
  const fill = (value: unknown): unknown => {
    if (isRecord(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, LEFT_ALONE.includes(key) ? item : fill(item)])
      );
    }
    if (Array.isArray(value)) {
      return value.map(fill);
    }
    return typeof value === 'string' ? getTemplateSrv().replace(value, scopedVars) : value;
  };
  return fill(saved) as Saved;
}
