import { toDataQueryError } from '@grafana/runtime';
import { useCallback, useEffect, useState } from 'react';

import { backendSrv } from './services/backendSrv';

/** The outcome of `load`, and nothing while it runs. It runs again when it changes, so memoise it. */
export function useLoaded<T>(load: () => Promise<T>): { value?: T; error?: string } {
  const [outcome, setOutcome] = useState<{ of?: unknown; value?: T; error?: string }>({});
  useEffect(() => {
    let wanted = true;
    load().then(
      (value) => wanted && setOutcome({ of: load, value }),
      (error) => wanted && setOutcome({ of: load, error: toDataQueryError(error).message })
    );
    return () => {
      wanted = false;
    };
  }, [load]);
  return outcome.of === load ? outcome : {};
}

export const useApi = <T>(url: string) => useLoaded(useCallback(() => backendSrv.get<T>(url), [url]));
