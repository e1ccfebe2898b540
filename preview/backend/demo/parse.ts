// As much PromQL as traffic graphs use: selectors, functions of a range, aggregation, and arithmetic with numbers.
import { parseDuration } from '../intervals';
import { type Labels, QueryError } from '../types';

export type Selector = { kind: 'selector'; matches: (labels: Labels) => boolean; window?: number };

export type Expression =
  | Selector
  | { kind: 'number'; value: number }
  | { kind: 'call'; name: string; argument: Expression; by: string[] }
  | { kind: 'operation'; operator: string; left: Expression; right: Expression };

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w.:]+|[=!]~|!=|\S/g;
const PRECEDENCE = [['or'], ['+', '-'], ['*', '/']];

function matcher(label: string, operator: string, text: string): Selector['matches'] {
  const pattern = operator.endsWith('~') ? new RegExp(`^(?:${text})$`) : undefined;
  return ({ [label]: value = '' }) => (pattern?.test(value) ?? value === text) !== operator.startsWith('!');
}

export function parse(text: string): Expression {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const fail = (): never => {
    const found = tokens.length > 0 ? `"${tokens[0]}"` : 'end of input';
    throw new QueryError(`bad_data: parse error: unexpected ${found} (the demo Prometheus knows only part of PromQL)`);
  };
  const accept = (token: string) => tokens[0] === token && tokens.shift();
  const take = (pattern: RegExp) => (pattern.test(tokens[0] ?? '') ? tokens.shift()! : fail());
  const name = () => take(/^[a-z_]/i);

  function list<T>(item: () => T, close: string): T[] {
    const items = [];
    while (!accept(close)) {
      items.push(item());
      accept(',');
    }
    return items;
  }

  function selector(metric?: string): Selector {
    const quoted = () =>
      take(/^["']./)
        .slice(1, -1)
        .replace(/\\(.)/g, '$1');
    const matchers = accept('{') ? list(() => matcher(name(), take(/^(=|!=|[=!]~)$/), quoted()), '}') : [];
    if (metric) {
      matchers.push(matcher('__name__', '=', metric));
    }
    const window = accept('[') ? (parseDuration(tokens[0]) ?? fail()) : undefined;
    if (window !== undefined) {
      tokens.shift();
      take(/]/);
    }
    return { kind: 'selector', matches: (labels) => matchers.every((matches) => matches(labels)), window };
  }

  function inBrackets(): Expression {
    take(/^\($/);
    const inner = expression();
    take(/^\)$/);
    return inner;
  }

  function term(): Expression {
    if (accept('-')) {
      return { kind: 'operation', operator: '*', left: term(), right: { kind: 'number', value: -1 } };
    }
    if (/^\d/.test(tokens[0]) && Number.isFinite(Number(tokens[0]))) {
      return { kind: 'number', value: Number(tokens.shift()) };
    }
    if (tokens[0] === '(' || tokens[0] === '{') {
      return tokens[0] === '(' ? inBrackets() : selector();
    }
    const word = name();
    if (!['(', 'by'].includes(tokens[0])) {
      return selector(word);
    }
    const grouping = () => (accept('by') && take(/^\($/) ? list(name, ')') : []);
    const [before, argument, after] = [grouping(), inBrackets(), grouping()];
    return { kind: 'call', name: word, argument, by: [...before, ...after] };
  }

  function expression(level = 0): Expression {
    const operand = () => (level + 1 < PRECEDENCE.length ? expression(level + 1) : term());
    let left = operand();
    while (PRECEDENCE[level].includes(tokens[0])) {
      left = { kind: 'operation', operator: tokens.shift()!, left, right: operand() };
    }
    return left;
  }

  const whole = expression();
  return tokens.length > 0 ? fail() : whole;
}
