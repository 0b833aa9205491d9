import { expect, it } from 'vitest';
import { fuzzyMatch } from './fuzzy';

const labels = ['Show panel: Registers', 'Reset layout', 'Reset', 'Step over', 'Stopwatch', 'Presentation mode'];
const ranked = (query: string) =>
  labels
    .filter((label) => fuzzyMatch(query, label))
    .sort((a, b) => fuzzyMatch(query, b)!.score - fuzzyMatch(query, a)!.score);

it.each([
  ['reset', 'Reset'],
  ['rl', 'Reset layout'],
  ['SO', 'Step over'],
  ['show reg', 'Show panel: Registers'],
])('puts first for %j: %s', (query, label) => expect(ranked(query)[0]).toBe(label));

it('needs the letters in order, and prefers a run to the first that it meets', () => {
  expect(ranked('teser')).toEqual([]);
  expect(fuzzyMatch('ers', 'Show panel: Registers')?.at).toEqual([18, 19, 20]);
});
