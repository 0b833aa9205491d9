import { expect, it } from 'vitest';
import { describeKeys, matchesKeys } from './keys';

const stroke = (key: string, held = '', code = '') => ({
  key,
  code,
  ctrlKey: held.includes('ctrl'),
  metaKey: held.includes('meta'),
  altKey: held.includes('alt'),
  shiftKey: held.includes('shift'),
});

it.each([
  ['either alternative', stroke('F1'), 'Control+Shift+P F1', true],
  ['a capital', stroke('P', 'ctrl shift'), 'Control+Shift+P F1', true],
  ['an extra modifier', stroke('F5', 'shift'), 'F5', false],
  ['the Windows key', stroke('s', 'meta'), 'Control+S', false],
  ['a plus that needs Shift', stroke('+', 'ctrl shift'), 'Control+Plus', true],
  ['a Cyrillic layout', stroke('ы', 'ctrl', 'KeyS'), 'Control+S', true],
  ['a Dvorak layout', stroke('o', 'ctrl', 'KeyS'), 'Control+S', false],
  ["AZERTY's row of digits", stroke('à', 'ctrl', 'Digit0'), 'Control+0', true],
])('%s', (_name, pressed, keys, matches) => expect(matchesKeys(pressed, keys, false)).toBe(matches));

it('takes Command on a Mac, and leaves Control with a letter to the text', () => {
  expect(matchesKeys(stroke('b', 'meta'), 'Control+B', true)).toBe(true);
  expect(matchesKeys(stroke('b', 'ctrl'), 'Control+B', true)).toBe(false);
  expect([true, false].map((mac) => describeKeys('Control+Shift+P F1', mac))).toEqual(['⌘⇧P', 'Ctrl+Shift+P']);
});
