import { expect, it } from 'vitest';
import { byteSize, count, duration, elapsed, frequency, pace, parseWord } from './format';

it.each([
  [duration(0.0005), '500 µs'],
  [duration(0.99999999), '1 s'],
  [frequency(48e6), '48 MHz'],
  [frequency(32768), '32.768 kHz'],
  [byteSize(512 * 1024), '512 KB'],
  [byteSize(1024), '1 KB'],
  [byteSize(1017), '1017 B'],
  [count(999_999), '999,999'],
  [count(12_345_678), '12.35 M'],
  [elapsed(12.4), '12.400 s'],
  [pace(0.999), '1.00× real time'],
  [pace(0.00101), '1/990 of real time'],
])('formats %s', (actual, expected) => expect(actual).toBe(expected));

it.each([
  ['0x2000_0000', 0x20000000],
  [' -1 ', 0xffffffff],
  ['0b101', 5],
  ['4294967296', undefined],
  ['1.5', undefined],
  ['', undefined],
])('reads "%s" as the word %s', (text, word) => expect(parseWord(text)).toBe(word));
