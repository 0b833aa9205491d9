import { ChangeSet, Text } from '@codemirror/state';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { changesBetween, followLines } from './line-changes';

const textOf = (words: string) => Text.of(words.split(' '));

it('follows lines through edits, and loses those that were changed', () => {
  const lineNow = followLines(textOf('a b } c } d'), textOf('new a B } c more } d'));
  expect([1, 2, 3, 4, 5, 6, 7].map(lineNow)).toEqual([2, undefined, 4, 5, 7, 8, undefined]);
});

it('does not let one moved line displace the rest', () => {
  expect([1, 2, 3, 4].map(followLines(textOf('a b c d'), textOf('b c d a')))).toEqual([undefined, 1, 2, 3]);
});

it('turns any text into any other', () => {
  const text = fc.array(fc.constantFrom('', '', '}', 'a', 'b', 'c', 'dd'), { minLength: 1 }).map(Text.of);
  const property = fc.property(text, text, (present, wanted) => {
    const changes = ChangeSet.of(changesBetween(present, wanted), present.length);
    expect(changes.apply(present).toString()).toBe(wanted.toString());
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('keeps a position on its line through a reload', () => {
  const [present, wanted] = [textOf('a b keep c'), textOf('x y z keep w')];
  const changes = ChangeSet.of(changesBetween(present, wanted), present.length);
  expect(changes.mapPos(present.line(3).from + 2)).toBe(wanted.line(4).from + 2);
});
