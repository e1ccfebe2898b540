import { Combobox } from '@grafana/ui';
import React, { type ReactNode, useId, useState } from 'react';

/** For views of one account at a time: the chosen account, and a picker if there are several. */
export function useAccount(names: string[]): [account: string, picker: ReactNode, choose: (name: string) => void] {
  const [chosen, setChosen] = useState<string>();
  const label = useId();
  const account = chosen !== undefined && names.includes(chosen) ? chosen : names[0];
  const options = [...new Set(names)].map((value) => ({ value, label: value }));
  const picker = options.length > 1 && (
    <div>
      <span id={label} hidden>
        Account
      </span>
      <Combobox
        aria-labelledby={label}
        width={26}
        options={options}
        value={account}
        onChange={({ value }) => setChosen(value)}
      />
    </div>
  );
  return [account, picker, setChosen];
}
