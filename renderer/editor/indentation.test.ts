import { expect, it } from 'vitest';
import { indentationOf } from './indentation';

it.each([
  ['f() {\n\ta;\n\tif (b)\n\t\tc;\n}', '\t'],
  ['/*\n * One\n * Two\n */\nf() {\n    if (b)\n        c(1,\n          2);\n}', '    '],
  ['a:\n  b:\n    c: 1', '  '],
  ['', '  '],
])('follows the file (%#)', (text, unit) => {
  expect(indentationOf(text.split('\n'))).toBe(unit);
});
