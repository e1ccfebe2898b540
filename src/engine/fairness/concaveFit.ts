import { mean, sum } from '../math/statistics';

/** What least squares can explain of `values` by a multiple of `shape`. */
function multipleOf(shape: Float64Array, values: Float64Array): number {
  return sum(shape.map((x, i) => x * values[i])) / sum(shape.map((x) => x * x)) || 0;
}

/** What is left of `values` once the least-squares line through them is taken away. */
function lessLine(xs: Float64Array, values: Float64Array): Float64Array {
  const [middle, level] = [mean(xs), mean(values)];
  const centred = xs.map((x) => x - middle);
  const slope = multipleOf(centred, values);
  return values.map((value, i) => value - level - slope * centred[i]);
}

/**
 * The least-squares fit a + b·x + c·√x with c ≥ 0, at each x. Over a narrow range √x is nearly a line, so the line is
 * taken out of both sides first: the normal equations would lose most of their digits.
 */
export function concaveFit(xs: Float64Array, values: Float64Array): Float64Array {
  const rest = lessLine(xs, values);
  const bend = lessLine(xs, xs.map(Math.sqrt));
  const c = xs.length > 2 ? Math.max(0, multipleOf(bend, rest)) : 0;
  return values.map((value, i) => value - rest[i] + c * bend[i]);
}
