import { addToGroup } from '../../engine/groupBy';
import { everyFewRows, type Task } from '../../engine/task';
import { overlap, type Period } from '../../engine/time/grid';
import { byName } from '../../format/names';
import type { SeriesOptions } from '../../model/source';
import { type FeedSeries, ONE_ACCOUNT, type SeriesName } from '../feed';
import { AlikeNames, plainName, withoutBrackets } from './accountNames';
import { identify, type Identity } from './identity';
import { type Assignment, compileRules, isDated } from './rules';

/** A series, for the time in which it belongs to one account or to none. */
export interface AssignedSeries<Series extends SeriesName = FeedSeries> extends Assignment {
  series: Series;
  identity: Identity;
}

export type PortOptions = Pick<SeriesOptions, 'rules' | 'portLabels' | 'accountLabel'>;

/** The account of series that lack the account's label. They are billed together, where they can be seen. */
export const unlabelledAccount = (label: string | undefined): string => `(no ${label})`;

function fallbackFor({ rules = [], accountLabel }: PortOptions): (series: SeriesName) => string {
  if (rules.length === 0) {
    return ({ account }) => account || unlabelledAccount(accountLabel);
  }
  return ({ account }) => (accountLabel === undefined && account === ONE_ACCOUNT ? '' : account);
}

/** More series than this under one name are no single port, but "eth0" on devices that no label names. */
const MOST_SERIES_OF_A_PORT = 24;

/** Which series are on whose bill. It goes by labels alone, so it can be made before any traffic is fetched. */
export class PortMap<Series extends SeriesName = FeedSeries> {
  /** The series that are ignored, or that no rule gives an account. */
  readonly unbilled: Array<AssignedSeries<Series>> = [];
  private readonly byAccount = new Map<string, Array<AssignedSeries<Series>>>();
  private readonly byPort = new Map<string, Array<AssignedSeries<Series>>>();
  private readonly bySpelling = new AlikeNames(plainName);
  private readonly byNameBeforeBrackets = new AlikeNames((name) => plainName(withoutBrackets(name)));

  private constructor(readonly series: readonly Series[]) {}

  /** Rules' dates are read in `zone`. What they assign outside `period` is left out. */
  static *of<Series extends SeriesName>(
    all: readonly Series[],
    options: PortOptions,
    zone: string,
    period: Period
  ): Task<PortMap<Series>> {
    const map = new PortMap(all);
    const assign = compileRules(options.rules ?? [], zone, fallbackFor(options));
    const isDue = everyFewRows();
    for (const series of all) {
      const identity = identify(series, options.portLabels);
      for (const assignment of assign(series).filter((one) => overlap(one, period) > 0)) {
        map.add(Object.assign(assignment, { series, identity }));
      }
      if (isDue(0)) {
        yield 0;
      }
    }
    return map;
  }

  private add(assigned: AssignedSeries<Series>): void {
    const { state, account, identity } = assigned;
    if (state === 'billed') {
      if (!this.byAccount.has(account)) {
        this.bySpelling.add(account);
        this.byNameBeforeBrackets.add(account);
      }
      addToGroup(this.byAccount, account, assigned);
    } else {
      this.unbilled.push(assigned);
    }
    if (identity.lastingKey !== undefined) {
      addToGroup(this.byPort, identity.lastingKey, assigned);
    }
  }

  /** The other accounts whose names differ from this one's only in case, accents, spaces or punctuation. */
  speltLike(account: string): string[] {
    return this.bySpelling.of(account);
  }

  get accounts(): string[] {
    return [...this.byAccount.keys()].sort(byName);
  }

  seriesOf(account: string): Array<AssignedSeries<Series>> {
    return this.byAccount.get(account) ?? [];
  }

  /** The series that may be the same port as this one, and are on another bill or on none without a rule's say. */
  sharingPortWith(own: AssignedSeries<Series>): Array<AssignedSeries<Series>> {
    const { lastingKey } = own.identity;
    // Where no label names the port, a description that gained or lost "[10G]" is the only sign of it.
    const samePort =
      lastingKey === undefined
        ? this.byNameBeforeBrackets.of(own.account).flatMap((account) => this.seriesOf(account))
        : (this.byPort.get(lastingKey) ?? []);
    const isRival = (other: AssignedSeries<Series>) =>
      other.account !== own.account && other.state !== 'ignored' && overlap(own, other) > 0;
    return samePort.length > MOST_SERIES_OF_A_PORT ? [] : samePort.filter(isRival);
  }

  /** The series that must be fetched to bill and check these accounts. */
  seriesFor(accounts: readonly string[]): Series[] {
    const own = accounts.flatMap((account) => this.seriesOf(account));
    return [...new Set([...own, ...own.flatMap((one) => this.sharingPortWith(one))].map(({ series }) => series))];
  }

  /** Whether an account is one port with at most one series each way, always its own. No check then compares ports. */
  isSimple(account: string): boolean {
    const own = this.seriesOf(account);
    const isPair = own.length === 2 && own[0].series.direction !== own[1].series.direction;
    return (own.length === 1 || isPair) && own.every((one) => !isDated(one) && this.sharingPortWith(one).length === 0);
  }
}
