import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Thinner } from './thinner';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Offers 1 to 4, 125 ms apart. */
function offerFour(drawingMs: number) {
  const shown: number[] = [];
  const thinner = new Thinner<number>(
    (value) => shown.push(value),
    (then) => setTimeout(then, drawingMs),
  );
  for (const value of [1, 2, 3, 4]) {
    vi.advanceTimersByTime(125);
    thinner.showSoon(value);
  }
  return { shown, thinner };
}

it('leaves out nothing that is quick to draw', () => {
  expect(offerFour(10).shown).toEqual([1, 2, 3, 4]);
});

it('leaves out some of what is slow to draw, and never the last', () => {
  const { shown } = offerFour(80);
  vi.runAllTimers();
  expect(shown).toEqual([1, 4]);
});

it('does not follow an urgent value with an older one', () => {
  const { shown, thinner } = offerFour(80);
  thinner.showNow(5);
  expect(shown).toEqual([1, 5]);
  vi.runAllTimers();
  expect(shown).toEqual([1, 5]);
});
