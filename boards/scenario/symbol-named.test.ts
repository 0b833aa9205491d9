import { expect, it } from 'vitest';
import type { FirmwareSymbol } from '../../emulator/firmware';
import { symbolNamed } from './symbol-named';

const symbols = (
  [
    { name: 'scale', mangled: '_Z5scalei', binding: 'global' },
    { name: 'scale', mangled: '_Z5scalef', binding: 'global' },
    { name: 'poll', binding: 'local' },
    { name: 'poll', binding: 'global' },
    { name: 'tick', binding: 'local' },
    { name: 'tick', binding: 'local' },
  ] as const
).map((symbol, index): FirmwareSymbol => ({ ...symbol, kind: 'function', address: 4 * index, size: 4 }));
const find = (name: string) => symbolNamed('function', name, symbols);

it('asks which overload is meant, and takes its mangled name for an answer', () => {
  expect(() => find('scale')).toThrow('give one of _Z5scalei, _Z5scalef');
  expect(find('_Z5scalef')).toBe(symbols[1]);
});

it('prefers a global to a static, and does not choose between statics', () => {
  expect(find('poll')).toBe(symbols[3]);
  expect(() => find('tick')).toThrow('2 static functions are named "tick"');
});
