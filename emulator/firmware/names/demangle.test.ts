import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseFirmware } from '..';
import { writeElf } from '../testing/elf-writer';
import { demangle } from './demangle';
import { MANGLED } from './testing/samples';

it('gives a symbol its plain name, and finds it by either', () => {
  const mangled = '_ZN5motor6Driver5startEi';
  const { symbols } = parseFirmware(
    writeElf({
      segments: [{ address: 0, bytes: [1, 2, 3, 4] }],
      symbols: [{ name: mangled, value: 1, size: 4, info: 0x12 }],
    }),
  );
  expect(symbols.describe(2)).toBe('motor::Driver::start+0x2');
  expect([mangled, 'motor::Driver::start'].map((name) => symbols.named(name)?.address)).toEqual([0, 0]);
});

const doubling = Array.from({ length: 34 }, (_, index) => `S_IS${index.toString(36)}_S${index.toString(36)}_E`);

it.each([
  ['of C', '_Reset'],
  ['that is cut short', '_ZN5motor6Dri'],
  ['that refers to itself', '_RNvB_1f'],
  ['that nests too deep', `_Z1fI${'P'.repeat(1000)}iE`],
  ['that doubles at each step', `_Z1fI1a${doubling.join('').toUpperCase()}E`],
])('leaves alone a name %s', (_, name) => {
  expect(demangle(name)).toBe(name);
});

it('gives a name of bounded length, whatever the damage', () => {
  const place = fc.nat(60);
  const damaged = fc
    .tuple(fc.constantFrom(...MANGLED), place, fc.constantFrom(...MANGLED), place)
    .map(([head, end, tail, start]) => head.slice(0, end) + tail.slice(start));
  fc.assert(
    fc.property(damaged, (name) => void expect(demangle(name).length).toBeLessThan(4096)),
    { seed: 1, numRuns: 5000 },
  );
});
