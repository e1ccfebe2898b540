import { useEffect, useState } from 'react';

import { failureOf } from '../fetch/failure';

/** What a promise comes to. Give the same `load` until there is something else to load. */
export function useLoaded<Value>(load: () => Promise<Value>): { value?: Value; error?: string } {
  const [state, setState] = useState<{ load: unknown; value?: Value; error?: string }>();
  useEffect(() => {
    let isWanted = true;
    load().then(
      (value) => isWanted && setState({ load, value }),
      (error) => isWanted && setState({ load, error: failureOf(error).message })
    );
    return () => {
      isWanted = false;
    };
  }, [load]);
  return state?.load === load ? state : {};
}
