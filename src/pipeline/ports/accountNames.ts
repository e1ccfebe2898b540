import { addToGroup } from '../../engine/groupBy';

/** A name without case, accents, spaces and punctuation. A mark between digits stays: "1-11" is not "11-1". */
export const plainName = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[a-z])\p{M}+/gu, '')
    .replace(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/gu, '\0')
    .replace(/[^\p{L}\p{N}\p{M}\0+#]/gu, '');

/** A description without its notes, such as "[10G]" or "{circuit 7". */
export const withoutBrackets = (name: string): string => name.replace(/[[{(][^\]})]*[\]})]?/g, '');

/** More names than this that come to one text are a naming scheme, and no slip. */
const MOST_ALIKE = 12;

/** Finds the accounts whose names `simplify` to the same text. */
export class AlikeNames {
  private readonly groups = new Map<string, string[]>();
  private readonly byAccount = new Map<string, string[]>();

  constructor(private readonly simplify: (name: string) => string) {}

  /** Each account is added once. */
  add(account: string): void {
    const key = this.simplify(account) || account;
    addToGroup(this.groups, key, account);
    this.byAccount.set(account, this.groups.get(key)!);
  }

  /** The other accounts that are like this one. */
  of(account: string): string[] {
    const group = this.byAccount.get(account) ?? [];
    return group.length > MOST_ALIKE ? [] : group.filter((other) => other !== account);
  }
}
