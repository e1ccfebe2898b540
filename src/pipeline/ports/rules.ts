import type { Period } from '../../engine/time/grid';
import { instantOf } from '../../model/contract';
import { compilePattern, type PortRule } from '../../model/rule';
import type { SeriesName } from '../feed';
import { type Labels, labelsOf } from './labels';

/** Whose a series is during a period, which is endless unless a rule has dates. */
export interface Assignment extends Period {
  state: 'billed' | 'ignored' | 'unassigned';
  /** Empty unless it is billed. */
  account: string;
  service?: string;
  /** The rule that decided, counted from 1. */
  rule?: number;
  /** A rule spells the account's name out, so it is no slip in a port's description. */
  isNamedByRule?: boolean;
}

const ALWAYS: Period = { from: -Infinity, to: Infinity };

export const isDated = ({ from, to }: Period): boolean => from > -Infinity || to < Infinity;

interface CompiledRule extends Period, Omit<PortRule, 'match' | 'from' | 'to'> {
  patterns: Array<[label: string, pattern: RegExp]>;
  number: number;
}

/** What a rule makes of a series, or undefined if it does not fit. An absent label is empty, as in Prometheus. */
function applyRule(rule: CompiledRule, labels: Labels, byLabel: string): Assignment | undefined {
  let captured: string | undefined;
  for (const [label, pattern] of rule.patterns) {
    const found = pattern.exec(labels[label] ?? '');
    if (!found) {
      return undefined;
    }
    if (found.groups && 'account' in found.groups) {
      captured ||= found.groups.account?.trim() ?? '';
    }
  }
  const common = { from: rule.from, to: rule.to, rule: rule.number };
  if (rule.ignore) {
    return { ...common, state: 'ignored', account: '' };
  }
  const account = rule.account?.trim() ?? captured ?? byLabel;
  const isNamedByRule = rule.account !== undefined;
  return account ? { ...common, state: 'billed', account, service: rule.service?.trim(), isNamedByRule } : undefined;
}

/** The parts of some periods that lie outside another. */
const without = (periods: Period[], taken: Period): Period[] =>
  periods
    .flatMap(({ from, to }) => [
      { from, to: Math.min(to, taken.from) },
      { from: Math.max(from, taken.to), to },
    ])
    .filter(({ from, to }) => from < to);

/**
 * Makes a function that gives a series' assignments, which tile time. At each moment the first rule that fits decides,
 * and failing that the account that `fallback` gives. Dates without an offset are read in `zone`.
 */
export function compileRules(
  rules: readonly PortRule[],
  zone: string,
  fallback: (series: SeriesName) => string
): (series: SeriesName) => Assignment[] {
  const compiled = rules.map(({ match, from, to, ...rule }, i): CompiledRule => ({
    ...rule,
    patterns: Object.entries(match).map(([label, pattern]) => [label, compilePattern(pattern)]),
    from: from === undefined ? -Infinity : instantOf(from, zone),
    to: to === undefined ? Infinity : instantOf(to, zone),
    number: i + 1,
  }));
  return (series) => {
    const account = fallback(series);
    const state = account ? 'billed' : 'unassigned';
    if (compiled.length === 0) {
      return [{ from: -Infinity, to: Infinity, state, account }];
    }
    const labels = labelsOf(series);
    const assignments: Assignment[] = [];
    let open = [ALWAYS];
    for (let i = 0; i < compiled.length && open.length > 0; i++) {
      const decided = applyRule(compiled[i], labels, account);
      if (decided) {
        const parts = open.map(({ from, to }) => ({
          from: Math.max(from, decided.from),
          to: Math.min(to, decided.to),
        }));
        assignments.push(...parts.filter(({ from, to }) => from < to).map((part) => ({ ...decided, ...part })));
        open = without(open, decided);
      }
    }
    return [...assignments, ...open.map((period): Assignment => ({ ...period, state, account }))];
  };
}
