import { expect, it } from 'vitest';
import { PlotHistory } from './plot-history';

it('keeps changes, from the one that holds when the range begins', () => {
  const history = new PlotHistory();
  [5, 5, 7, NaN, NaN, 9].forEach((value, seconds) => history.record(seconds, value));
  expect([...history.read(1, 4.5, 100)]).toEqual([1, 5, 2, 7, 3, NaN]);
  history.forgetAfter(2.5);
  history.record(2.5, 8);
  expect([...history.read(0, 10, 100)]).toEqual([0, 5, 2, 7, 2.5, 8]);
});

it('loses no spike, however long the run and however narrow the chart', () => {
  const history = new PlotHistory();
  const last = 500_000;
  for (let seconds = 0; seconds <= last; seconds++) history.record(seconds, seconds === 1234 ? 99 : seconds % 7);
  const points = [...history.read(0, last, 10)];
  expect(points.length).toBeLessThanOrEqual(2 * 3 * 11);
  expect(points[points.indexOf(99) - 1]).toBe(1234);
  expect([...history.read(last - 1, last, 10)]).toEqual([last - 1, (last - 1) % 7, last, last % 7]);
});
