import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeText, encodeText, firstUnencodable } from './text-encoding';

it.each([
  ['UTF-8', false, Buffer.from('a µ€')],
  ['UTF-8', true, Buffer.from('\ufeffa µ€')],
  ['UTF-16 LE', true, Buffer.from('\ufeffa µ€', 'utf16le')],
  ['UTF-16 LE', false, Buffer.from('a µ€', 'utf16le')],
  ['UTF-16 BE', true, Buffer.from('\ufeffa µ€', 'utf16le').swap16()],
  ['UTF-16 BE', false, Buffer.from('a µ€', 'utf16le').swap16()],
  ['Windows-1252', false, Buffer.from([0x61, 0x20, 0xb5, 0x80])],
])('recognises %s (byte order mark: %s)', (encoding, byteOrderMark, bytes) => {
  expect(decodeText(bytes)).toEqual({ text: 'a µ€', encoding, byteOrderMark });
});

it('gives any bytes back unchanged', () => {
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [0xff, 0xfe, 0xff, 0xfe]);
  const property = fc.property(mark, fc.uint8Array({ maxLength: 64 }), (start, rest) => {
    const bytes = Uint8Array.of(...start, ...rest);
    expect(encodeText(decodeText(bytes))).toEqual(bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it('finds the character that an encoding lacks', () => {
  expect(firstUnencodable('é€Ω', 'Windows-1252')).toBe(2);
  expect(firstUnencodable('é€Ω😀', 'UTF-8')).toBe(-1);
  expect(firstUnencodable('a\ud83d', 'UTF-8')).toBe(1);
});
