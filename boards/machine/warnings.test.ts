import { expect, it } from 'vitest';
import { distinctWarnings } from './warnings';

it('gives each warning once, and says when it stops giving them', () => {
  const given: string[] = [];
  const warn = distinctWarnings((text) => given.push(text));
  for (let index = 0; index < 5000; index++) warn(`warning ${index >> 1}`);
  expect(given.slice(0, 2)).toEqual(['warning 0', 'warning 1']);
  expect(given.slice(100)).toEqual(['There are more than 100 warnings; the rest are not shown']);
});
