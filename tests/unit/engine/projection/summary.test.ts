import { fillFromMean } from '../../../../src/engine/projection/summary';

test.each([
  ['share what the mean leaves', [0, 90, 0, 70], 50, [20, 90, 20, 70]],
  ['stay under the ceiling when a glitch lifts the mean', [0, 90, 0, 70], 1e9, [60, 90, 60, 70]],
  ['are never negative', [0, 90, 0, 70], 10, [0, 90, 0, 70]],
  ['stay at zero when the mean is no number', [0, 90], NaN, [0, 90]],
  ['may be none', [80, 90], 100, [80, 90]],
])('the slots that a summary left out %s', (_, listed, mean, expected) => {
  const slots = Float64Array.from(listed);
  fillFromMean(slots, mean, 60);
  expect([...slots]).toEqual(expected);
});
