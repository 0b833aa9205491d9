import { expect, it } from 'vitest';
import { Layout, LinearMemory } from '../memory/linear-memory';
import { LineCache } from './line-cache';

it('holds what a list kept in order of use does, while its uses are numbered afresh and after a restore', () => {
  const [capacity, lineCount] = [8, 12];
  const cache = new LineCache(new LinearMemory([]), Layout.dataCache, capacity);
  cache.cover(lineCount);
  let list = [];
  let [seed, disagreements] = [1, 0];
  for (let use = 1; use <= 2_500_000; use++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const line = (seed >>> 8) % lineCount;
    const place = list.indexOf(line);
    if (cache.holds(line) !== place >= 0) disagreements++;
    if (place >= 0) list.splice(place, 1);
    if (list.push(line) > capacity) list.shift();
    cache.use(line);
    cache.rewind();
    if (use === 3) cache.restore(cache.save());
    if (use === 100) {
      cache.clear();
      list = [];
    }
  }
  expect(disagreements).toBe(0);
  expect(cache.save()).toEqual(list);
});
