import { type DataFrame, FieldType } from '@grafana/data';

import { Book } from '../analysis/book/Book';
import type { SavedBook } from '../analysis/book/entry';
import { readTable, type Row } from '../analysis/book/sheet/readSheet';
import { dayOf } from '../analysis/book/timeline';
import { migrate } from '../analysis/model/migrate';
import { listOf, messageOf } from '../analysis/words';
import { DAY, MINUTE } from '../engine/time/grid';
import { askTable } from './fetch/askTable';
import type { Settings } from './types';

/** Long enough for all the panels of a dashboard to share one answer. */
const FRESH_FOR = MINUTE;

function rowsIn({ fields, length }: DataFrame): Row[] {
  const cells = Array.from({ length }, (_, row) =>
    fields.map(({ type, values }) => (type === FieldType.time && values[row] ? dayOf(values[row]) : values[row]))
  );
  const { rows, ignored } = readTable([fields.map(({ name }) => name), ...cells]);
  // Nobody is there to see a misspelt column being passed over.
  if (ignored.length > 0) {
    throw new Error(`No term is called ${listOf(ignored, 5, 'or')}. Rename that column, or leave it out.`);
  }
  if (rows.some(({ entry, list }) => entry.name === '' || list !== 'accounts')) {
    throw new Error('A row names no account.');
  }
  return rows;
}

async function askRows({ datasource, query = {} }: NonNullable<SavedBook['source']>): Promise<Row[]> {
  try {
    const range = { from: Date.now() - DAY, to: Date.now() };
    const frames = await askTable(datasource, query, { range, scopedVars: {}, signal: new AbortController().signal });
    const rows = frames.filter(({ length }) => length > 0).flatMap(rowsIn);
    if (rows.length === 0) {
      throw new Error('It returned no rows.');
    }
    return rows;
  } catch (error) {
    throw new Error(`The contract book's query gave no terms. ${messageOf(error)}`);
  }
}

/** The book in the settings, with the accounts of its query. */
export async function loadBook(settings: Settings): Promise<Book> {
  const { book } = migrate(settings, 'data source');
  const saved = new Book(book);
  if (!book?.source?.datasource) {
    return saved;
  }
  const rows = await askRows(book.source);
  const accounts = [...(book.accounts ?? []), ...rows.map(({ entry }) => entry)];
  return new Book(
    { ...book, accounts },
    new Map(rows.flatMap(({ entry, problem }) => (problem ? [[entry.name, problem]] : [])))
  );
}

/** Keeps a data source's book at hand. A failure is not kept. */
export class Bookshelf {
  private book?: Promise<Book>;
  private staleAt = 0;

  constructor(private readonly settings: Settings) {}

  open(): Promise<Book> {
    if (!this.book || Date.now() >= this.staleAt) {
      this.staleAt = Date.now() + FRESH_FOR;
      this.book = loadBook(this.settings);
      this.book.catch(() => (this.staleAt = 0));
    }
    return this.book;
  }
}
