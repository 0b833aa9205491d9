import fc from 'fast-check';
import { expect, it } from 'vitest';
import { type Arrangement, fromGrid, groupsOf, repair, toGrid } from './arrangement';

const group = (size: number, ...tabs: string[]) => ({ size, tabs });
const standard = {
  vertical: false,
  parts: [group(1, 'a', 'b'), { size: 3, parts: [group(1, 'c', 'd'), group(1, 'e')] }],
};
const tabsOf = ({ parts }: Arrangement) => groupsOf(parts).map(({ tabs }) => tabs);

it('drops panels that have gone, and puts new ones with their usual neighbours', () => {
  const parts = [group(1, 'old'), { ...group(1, 'e', 'older', 'c'), active: 'older' }, group(2, 'b', 'a', 'e')];
  expect(repair({ vertical: true, parts }, standard)).toEqual({
    vertical: true,
    parts: [group(1, 'e', 'c', 'd'), group(2, 'b', 'a')],
  });
});

it('makes of anything either nothing, or a place for each panel', () => {
  const junk = fc.jsonValue({ maxDepth: 1 });
  const mostly = (sound: fc.Arbitrary<unknown>) => fc.oneof({ arbitrary: sound, weight: 6 }, junk);
  const { part } = fc.letrec((tie) => ({
    part: fc.oneof(
      { maxDepth: 3 },
      fc.record({
        size: mostly(fc.nat(9)),
        tabs: mostly(fc.array(mostly(fc.constantFrom(...'abcdex')))),
        active: junk,
      }),
      fc.record({ size: mostly(fc.nat(9)), parts: mostly(fc.array(mostly(tie('part')), { maxLength: 3 })) }),
    ),
  }));
  const holdsEachOnce = (saved: unknown) =>
    void expect(
      tabsOf(repair(saved, standard) ?? standard)
        .flat()
        .sort(),
    ).toEqual([...'abcde']);
  fc.assert(fc.property(mostly(fc.record({ parts: fc.array(mostly(part)) })), holdsEachOnce), { seed: 1 });
});

it('scales to the dock, and reads back', () => {
  expect(fromGrid(toGrid(standard, 800, 600))).toMatchObject({
    vertical: false,
    parts: [group(200, 'a', 'b'), { size: 600, parts: [group(300, 'c', 'd'), group(300, 'e')] }],
  });
});
