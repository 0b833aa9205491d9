import { expect, it } from 'vitest';
import { distinguishingFolders, isWithin } from './labels';

it('tells files of one name apart by as few folders as will do', () => {
  const paths = ['/p/main.c', '/p/a/src/x.c', '/p/b/src/x.c', 'C:\\p\\lib\\x.c'];
  expect(paths.map((path) => distinguishingFolders(path, paths))).toEqual(['', 'a/src', 'b/src', 'lib']);
});

it('knows what is in a folder', () => {
  expect(['/p/src', '/p/src/a.c', '/p/src2/a.c'].map((path) => isWithin(path, '/p/src'))).toEqual([true, true, false]);
});
