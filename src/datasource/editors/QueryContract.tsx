import React from 'react';

import { Book } from '../../analysis/book/Book';
import { keysOn } from '../../analysis/book/termsFor';
import { dayOf } from '../../analysis/book/timeline';
import { describeContract } from '../../analysis/describeContract';
import { readContract } from '../../analysis/model/contract';
import { readQuery, type SavedQuery } from '../../analysis/model/query';
import { plural } from '../../analysis/words';
import { ContractForm } from '../../editors/ContractForm';
import { ChoiceField, Fields, Nested, Note, SwitchField, tryReading } from '../../editors/form';

const NO_BOOK = new Book({});

export const today = () => dayOf(Date.now());

export const contractChoices = (book: Book) => ({
  '': 'None',
  ...Object.fromEntries([...book.contracts.keys()].map((name) => [name, name])),
});

/** What the book does to the query's contract, so that nobody edits a price and wonders why nothing moves. */
function bookNote(book: Book, saved: SavedQuery): string | undefined {
  const query = readQuery(saved);
  const { account } = query;
  const [keys, isInBook] = keysOn(book, query, account ?? '', today());
  if (isInBook) {
    return `${account} is in the contract book, whose terms come first. Today: ${describeContract(readContract(keys))}`;
  }
  if (query.book && account === undefined && book.accounts.size > 0) {
    return `The contract book's own terms and prices come first for its ${plural(book.accounts.size, 'account')}.`;
  }
  return query.book && query.source.demo && !query.contract.price
    ? 'With no price here, demo customers bring their own.'
    : undefined;
}

/** A query's contract, and how it stands to the book. */
export function QueryContract({ query, book = NO_BOOK }: { query: SavedQuery; book?: Book }) {
  const { contract, bookContract } = query;
  const keysOf = (saved: SavedQuery) => keysOn(book, readQuery({ ...saved, book: false }), '', today())[0];
  const checked = tryReading({ contract, bookContract }, (saved) => readContract(keysOf(saved)));
  const note = tryReading(query, (saved) => bookNote(book, saved)).read;
  return (
    <>
      {(book.accounts.size + book.contracts.size > 0 || bookContract || query.book !== undefined) && (
        <Fields>
          <SwitchField name="book" label="Accounts' own terms" fallback help="From the book. Off for a what-if." />
          <ChoiceField
            name="bookContract"
            label="Named contract"
            choices={contractChoices(book)}
            fallback=""
            custom
            help="From the book, to start from."
          />
        </Fields>
      )}
      <Nested name="contract" error={checked.error} inherited={tryReading({ bookContract }, keysOf).read}>
        <ContractForm {...checked} />
      </Nested>
      {note && <Note>{note}</Note>}
    </>
  );
}
