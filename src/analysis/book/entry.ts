import { isRecord } from '../model/validate';

/** The keys of a contract as they were saved, unchecked. */
export type Keys = Record<string, unknown>;

/** A row of the book: the terms of an account or a named contract, or with `from` a change to them. */
export interface Entry extends Keys {
  name: string;
  /** The date from which it holds. */
  from?: string;
  /** The named contract that an account is on. */
  contract?: string;
}

export type List = 'contracts' | 'accounts';

export interface SavedBook extends Partial<Record<List, Entry[]>> {
  /** A table of further accounts, in another data source. */
  source?: { datasource?: { type?: string; uid?: string }; query?: Keys };
}

export const nameOf = (entry: unknown): string => (isRecord(entry) ? String(entry.name ?? '').trim() : '');

/** Empty for terms that have always held, so that dates sort as text. */
export const dateOf = ({ from }: Keys): string => String(from ?? '').replace(/T00:00:00Z$/, '');

export const byDate = (a: Keys, b: Keys): number => dateOf(a).localeCompare(dateOf(b));

export function groups<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const grouped = new Map<string, Item[]>();
  items.forEach((item) => grouped.get(keyOf(item))?.push(item) ?? grouped.set(keyOf(item), [item]));
  return grouped;
}

/** The lists that change with a name. Accounts follow their contract to its new one. */
export function renamed(book: SavedBook, list: List, name: string, next: string): Keys {
  const own = book[list]?.map((entry) => (nameOf(entry) === name ? { ...entry, name: next } : entry));
  const followers = book.accounts?.map((entry) => (entry.contract === name ? { ...entry, contract: next } : entry));
  return list === 'accounts' ? { accounts: own } : { contracts: own, accounts: followers };
}

/** What a price keeps when its kind changes. */
export const COMMON_PRICE_KEYS = ['currency', 'fixed', 'minimumMbps', 'roundUp', 'per'];

function overlayPrice(base: Keys, over: Keys): Keys {
  if (over.kind !== undefined && over.kind !== (base.kind ?? 'commit')) {
    return { ...Object.fromEntries(Object.entries(base).filter(([key]) => COMMON_PRICE_KEYS.includes(key))), ...over };
  }
  const isNewCommit = base.commit !== undefined && Number(over.commit ?? base.commit) !== Number(base.commit);
  if (isNewCommit && base.commitCharge !== undefined && over.commitCharge === undefined) {
    throw new Error(
      `price.commitCharge must be given with the new commit of ${over.commit} Mbit/s, since ${base.commitCharge} was for ${base.commit} Mbit/s.`
    );
  }
  return { ...base, ...over };
}

/** Lays terms over others, key by key and within the price too. Exclusions add up. */
export function overlay<Terms extends Keys>(base: Keys, over: Terms): Terms {
  const laid: Keys = { ...base, ...over };
  if (isRecord(base.price) && isRecord(over.price)) {
    laid.price = overlayPrice(base.price, over.price);
  }
  if (Array.isArray(base.exclusions) && Array.isArray(over.exclusions)) {
    const all = [...base.exclusions, ...over.exclusions];
    laid.exclusions = [...new Map(all.map((one) => [`${one?.from} ${one?.to}`, one])).values()];
  }
  return laid as Terms;
}
