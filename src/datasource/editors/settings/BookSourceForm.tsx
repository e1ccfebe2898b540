import React from 'react';

import type { SavedBook } from '../../../analysis/book/entry';
import { More, Nested, useField } from '../../../editors/form';
import { InnerQuery } from '../InnerQuery';
import { SourceChoice } from '../SourceChoice';

/** The query that gives further accounts, under the key `source` of the nearest form. */
export function BookSourceForm() {
  const { value, set } = useField('source');
  const { datasource, query } = (value ?? {}) as NonNullable<SavedBook['source']>;
  return (
    <More label="Accounts from a database" names={['source']}>
      <SourceChoice
        label="Database"
        help="A table with a paste's columns."
        value={datasource?.uid ?? 'none'}
        others={{ none: 'None' }}
        onChange={(next) => set(next && { datasource: next, ...(next.type === datasource?.type && { query }) })}
      />
      {datasource && (
        <Nested name="source">
          <InnerQuery source={datasource} onRunQuery={() => {}} />
        </Nested>
      )}
    </More>
  );
}
