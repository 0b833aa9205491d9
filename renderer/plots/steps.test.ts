import { expect, it } from 'vitest';
import { scaleFor, stepsOf } from './steps';

it.each([
  [[3, 97], 0, 100],
  [[-0.9, 0.95, NaN], -1, 1],
  [[1001, 1004], 1000, 1004],
  [[5], 4, 6],
  [[], -1, 1],
])('gives %j a round scale', (values, low, high) => {
  expect(scaleFor(values.map((y, x) => ({ x, y })))).toEqual({ low, high });
});

it('holds each value until the next', () => {
  const corners = stepsOf(
    [
      { x: 1, y: 5 },
      { x: 3, y: 6 },
    ],
    4,
  );
  expect(corners.map(({ x, y }) => [x, y])).toEqual([
    [-3, 5],
    [-1, 5],
    [-1, 6],
    [0, 6],
  ]);
});
