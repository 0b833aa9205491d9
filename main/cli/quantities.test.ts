import { expect, it } from 'vitest';
import { parseCycles, parseSeconds } from './quantities';

it('reads counts of cycles', () => {
  expect(['0', '1500', '1_000_000', '2.5e9', '10k'].map(parseCycles)).toEqual([0, 1500, 1e6, 2.5e9, 1e4]);
});

it.each(['', ' ', '-1', '1.5', '1e99', '10ms', 'Infinity'])('refuses "%s" as a count of cycles', (text) => {
  expect(() => parseCycles(text)).toThrow('whole number');
});

it('reads times', () => {
  const times = ['500ns', '20us', '20µs', '250ms', '1.5s', '.5 s', '2min', '1h'];
  expect(times.map(parseSeconds)).toEqual([5e-7, 2e-5, 2e-5, 0.25, 1.5, 0.5, 120, 3600]);
});

it.each(['', '5', 'ms', '-1s', '1e999s', '3 weeks'])('refuses "%s" as a time', (text) => {
  expect(() => parseSeconds(text)).toThrow('number and a unit');
});
