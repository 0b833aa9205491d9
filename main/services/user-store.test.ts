import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { temporaryFolder } from '../../tests/support/folders';
import { replaceFile } from './documents/replace-file';
import { Settings } from './shell/settings';
import { UserStore } from './user-store';

vi.mock('./documents/replace-file', { spy: true });
afterEach(() => void vi.mocked(replaceFile).mockReset());

const numbers = z.record(z.string(), z.number());

function open(folder = temporaryFolder()) {
  const store = new UserStore(folder);
  const problems: string[] = [];
  store.onProblem = (message) => problems.push(message);
  return { store, problems, folder, file: path.join(folder, 'a.json') };
}

it('gathers a burst of writes into one, which reading sees at once', async () => {
  const { store, file } = open();
  for (let n = 1; n <= 50; n++) void store.write('a', { n });
  expect(await store.read('a', numbers)).toEqual({ n: 50 });
  await vi.waitUntil(() => existsSync(file), 10_000);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({ format: 1, value: { n: 50 } });
  expect(replaceFile).toHaveBeenCalledOnce();
});

it('writes on closing, and at once from then on', async () => {
  const { store, folder } = open();
  void store.write('a', { n: 1 });
  await store.close();
  expect(await open(folder).store.read('a', numbers)).toEqual({ n: 1 });
  await store.write('a', { n: 2 });
  expect(await open(folder).store.read('a', numbers)).toEqual({ n: 2 });
});

it.each(['', '{"format":1,"val', '[]', '\0\0\0', '{"format":1,"value":"words"}'])('sets %j aside', async (text) => {
  const { store, problems, folder } = open(temporaryFolder({ 'a.json': text }));
  expect(await store.read('a', numbers)).toBeUndefined();
  await store.write('a', { n: 1 });
  await store.close();
  const aside = path.join(
    folder,
    readdirSync(folder).find((name) => name.includes('damaged'))!,
  );
  expect(readFileSync(aside, 'utf8')).toBe(text);
  expect(problems).toEqual([expect.stringContaining(aside)]);
  expect(await open(folder).store.read('a', numbers)).toEqual({ n: 1 });
});

it('reads a file to which an editor has added a BOM', async () => {
  const { store } = open(temporaryFolder({ 'a.json': '\ufeff{"format":1,"value":{"n":1}}\r\n' }));
  expect(await store.read('a', numbers)).toEqual({ n: 1 });
});

it('leaves a later format alone, even one that appears while it runs', async () => {
  const { store, problems, file } = open();
  await store.read('a', numbers);
  const later = '{"format":2,"other":true}';
  writeFileSync(file, later);
  await store.patch('a', { n: 1 });
  await store.close();
  expect(await store.read('a', numbers)).toEqual({ n: 1 });
  expect(readFileSync(file, 'utf8')).toBe(later);
  expect(problems).toEqual([expect.stringContaining('later version')]);
});

it.each([
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the disk is read-only'],
  ['EACCES', 'permission is denied'],
])('reports %s once, and saves all when the disk recovers', async (code, cause) => {
  const { store, problems, folder } = open();
  vi.mocked(replaceFile).mockRejectedValue(Object.assign(new Error(code), { code }));
  await store.patch('a', { n: 1 });
  await store.write('b', 2);
  await store.close();
  expect(problems).toEqual([expect.stringContaining(`${folder}: ${cause}`)]);

  vi.mocked(replaceFile).mockReset();
  await store.patch('a', { m: 3 });
  expect(await open(folder).store.read('a', numbers)).toEqual({ n: 1, m: 3 });
});

it('does without a folder that cannot be made', async () => {
  const { store, problems } = open(path.join(temporaryFolder({ file: '' }), 'file', 'data'));
  await store.write('a', { n: 1 });
  await store.close();
  expect(await store.read('a', numbers)).toEqual({ n: 1 });
  expect(problems).toHaveLength(1);
});

it("keeps another instance's entries, and the file whole when both write at once", async () => {
  const { store: first, folder } = open();
  const { store: second } = open(folder);
  await Promise.all([first.patch('a', { one: 1, gone: 0 }), second.patch('a', { two: 2, gone: undefined })]);
  await first.close();
  await second.close();
  expect(await first.read('a', numbers)).toEqual({ one: 1, two: 2 });

  const lists = [Array(20_000).fill(1), Array(5000).fill(2)];
  await Promise.all([first.write('b', lists[0]), second.write('b', lists[1])]);
  expect(lists).toContainEqual(await open(folder).store.read('b', z.unknown()));
});

it('keeps the settings of the hundred places that were last used', async () => {
  const { store, folder } = open();
  const settings = new Settings(store);
  for (const place of [...Array(100).keys(), 0, 100]) await settings.setAt(`/p${place}`, 'line', place);
  await store.close();
  const kept = await new Settings(open(folder).store).all();
  expect([kept['/p0'], kept['/p1'], kept['/p2'], kept['/p100']]).toEqual([
    { line: 0 },
    undefined,
    { line: 2 },
    { line: 100 },
  ]);
});
