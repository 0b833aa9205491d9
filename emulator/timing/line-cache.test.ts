import { expect, it } from 'vitest';
import { Layout, LinearMemory } from '../memory/linear-memory';
import { LAST_OLD_STAMP, LineCache, STAMP_STEP } from './line-cache';

it.each([8, 64])('holds what a list of %i kept in order of use does, renumbered and after a restore', (capacity) => {
  const cache = new LineCache(new LinearMemory([]), Layout.dataCache, capacity);
  let list = [];
  let [seed, disagreements, stamp] = [1, 0, LAST_OLD_STAMP];
  for (let use = 1; use <= 100_000; use++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const line = (seed >>> 8) % (1.5 * capacity);
    const place = list.indexOf(line);
    if (cache.holds(line) !== place >= 0) disagreements++;
    if (place >= 0) list.splice(place, 1);
    if (list.push(line) > capacity) list.shift();
    // Far enough apart to fill all 32 bits before they are renumbered.
    cache.use(line, (stamp += 16_000 * STAMP_STEP));
    if (use % 1000 === 0) {
      cache.renumber();
      stamp = LAST_OLD_STAMP;
    }
    if (use === 3) cache.restore(cache.save());
    if (use === 100) {
      cache.clear();
      list = [];
    }
  }
  expect(disagreements).toBe(0);
  expect(cache.save()).toEqual(list);
});
