import { expect, it } from 'vitest';
import { parseAddress, parseCycleCount, parseDuration, parseFrequency, parseSize } from './quantities';

it.each([131072, '128K', '128k', '128 KiB', '128KB', '128 kB', '0x2_0000', '0.125M', '131_072 bytes'])(
  'reads the size %j',
  (text) => expect(parseSize(text)).toBe(131072),
);

it.each([
  16e6,
  '16MHz',
  '16 MHz',
  '16mhz',
  '16M',
  '16000 kHz',
  '16_000_000',
  '0.016 GHz',
  '16e6',
  '16,000,000 Hz',
  '16 000 000',
  '16000000UL',
])('reads the frequency %j', (text) => expect(parseFrequency(text)).toBe(16e6));

it.each([
  0x0800_0000,
  '0x08000000',
  '0x0800_0000',
  '0X0800_0000',
  '134217728',
  '0x0800 0000',
  '0x08000000U',
  '08000000h',
])('reads the address %j', (text) => expect(parseAddress(text)).toBe(0x0800_0000));

it.each(['5M', '5000k cycles', '5,000,000'])('reads the count %j', (text) => expect(parseCycleCount(text)).toBe(5e6));

it.each(['250MS', ' 250  msec ', '0.25 seconds', '250_000us'])('reads the time %j', (text) =>
  expect(parseDuration(text)).toBe(0.25),
);

it('reads a fraction that comes out whole', () => expect(parseFrequency('32.768 kHz')).toBe(32768));

it.each(['', 'K', '12 parsecs', '-4K', -4, 1.5, '0.1K', '16MHz', null, Infinity])('refuses the size %j', (text) =>
  expect(parseSize(text)).toBeUndefined(),
);

it.each([2 ** 32, '0x1_0000_0000', '4K', '0xG0', '08000000', '1,024'])('refuses the address %j', (text) =>
  expect(parseAddress(text)).toBeUndefined(),
);
