import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { root, temporaryFolder } from '../../../tests/support/folders';
import { projectFolder } from '../../../tests/support/project';
import { eventually, openWindow } from '../testing/bench-window';

const read = (file: string) => readFileSync(file, 'utf8');
const replaceIn = (file: string, from: string, to: string) => writeFileSync(file, read(file).replace(from, to));

describe('an example', () => {
  it('starts prebuilt in a copy, is built once edited, comes back as it was left, and can be saved and reset', async () => {
    const first = await openWindow();
    await first.request('example.open', { name: 'hello' });
    const main = first.at('main.c');
    expect(first.target().project).toMatchObject({ example: 'hello', mainFile: main });
    expect(main.startsWith(first.data)).toBe(true);
    expect(first.sourcePaths()).toContain(main);
    expect([first.loaded(), await first.build()]).toEqual([['mps2-an386', 'hello.elf'], 'unchanged']);

    replaceIn(main, 'Hello, world', 'Bonjour');
    await eventually(() => expect(first.status().stale).toBe(true));
    expect([await first.build(), first.status().stale]).toEqual(['loaded', false]);
    expect(first.images.at(-1)!.includes('Bonjour')).toBe(true);
    await first.workbench.close();

    const second = await openWindow(undefined, {}, first.data);
    expect(await second.build()).toBe('unchanged');
    expect(second.images).toEqual([first.images.at(-1)]);
    expect(await second.request('project.saveAs', { name: 'mon été' })).toEqual({ refusal: undefined });
    expect(second.target().project).toMatchObject({ name: 'mon été', example: undefined });
    expect(read(second.at('main.c'))).toContain('Bonjour');

    await second.request('example.open', { name: 'hello' });
    writeFileSync(second.at('extra.c'), '');
    await second.request('example.reset');
    expect(read(main)).toBe(read(path.join(root, 'resources/examples/hello/main.c')));
    expect([existsSync(second.at('extra.c')), second.loaded()[1]]).toEqual([false, 'hello.elf']);
    expect(await second.request('project.recent')).toEqual([expect.objectContaining({ name: 'mon été' })]);
  });

  it('takes its port for another board, and is not spoilt by a board that it has none for', async () => {
    const { request, at, target, build, loaded, notices } = await openWindow();
    const settings = at('tailchain.yaml');
    await request('board.select', { name: 'mps2-an386' });
    expect([loaded(), target().project]).toEqual([['mps2-an386', 'welcome.elf'], undefined]);
    expect(notices[0].message).toContain('Welcome is written for sandbox');
    expect(read(settings)).toContain('board: sandbox');

    await request('example.open', { name: 'blinky' });
    await request('board.select', { name: 'nucleo-f401re' });
    await build();
    expect(read(at('main.c'))).toContain('GPIOA');
    expect(loaded()).toEqual(['nucleo-f401re', 'firmware.elf']);
  });
});

it('keeps the old firmware through a compiler’s error, a linker’s, and a mistake in the project file', async () => {
  const folder = projectFolder({ 'main.c': 'volatile int v; int main(void) { v++;\n  return 0;\n}\n' });
  const { at, build, status, images, target, request } = await openWindow(path.join(folder, 'tailchain.yaml'));
  await build();
  expect(target().firmware!.memories.map(({ role }) => role)).toEqual(['Flash', 'RAM']);

  const failureOf = async (file: string, from: string, to: string) => {
    replaceIn(at(file), from, to);
    expect(await build()).toBe('failed');
    replaceIn(at(file), to, from);
    return status().problems[0];
  };
  expect(await failureOf('main.c', 'return 0', 'return oops')).toEqual({
    ...{ severity: 'error', message: expect.stringContaining('oops') },
    place: { path: at('main.c'), line: 2, column: 10 },
  });
  expect(await failureOf('main.c', 'return 0', 'int lost(void); return lost()')).toMatchObject({
    message: 'undefined symbol: lost',
    place: { path: at('main.c'), line: 2 },
  });
  expect(await failureOf('tailchain.yaml', 'board', 'bored')).toMatchObject({
    place: { path: at('tailchain.yaml'), line: 2 },
  });
  expect(await request('build.start', { onlyIfStale: false })).toEqual({ outcome: 'unchanged' });
  expect([images.length, status().problems]).toEqual([1, []]);
});

it('writes the board and its parts to the project’s files, and follows those files', async () => {
  const text = '# Mine\r\nformat:   1\r\nboard: sandbox  # for now\r\n';
  const { request, at, build, loaded, target, workbench } = await openWindow(
    projectFolder({ 'main.c': 'int main(void) {}', 'tailchain.yaml': text }),
  );
  await request('board.select', { name: 'nucleo-f401re' });
  await build();
  expect(read(at('tailchain.yaml'))).toBe(text.replace('sandbox', 'nucleo-f401re'));
  expect(loaded()).toEqual(['nucleo-f401re', 'firmware.elf']);

  for (const name of ['A', 'B']) await request('board.addPart', { name, type: 'led', settings: { pin: 'PB4' } });
  await request('board.removePart', { name: 'A' });
  expect(read(at('tailchain.yaml'))).toBe(text.replace('sandbox', 'board.yaml'));
  expect(read(at('board.yaml'))).toMatch(/extends: nucleo-f401re\nparts:\n {2}- \{ name: B, [^\n]*\n$/);
  expect([loaded(), workbench.unsavedBoards]).toEqual([['my-nucleo-f401re', 'firmware.elf'], []]);

  replaceIn(at('board.yaml'), 'name: B', 'name: C');
  await eventually(() => expect(target().ownParts).toEqual(['C']));
  replaceIn(at('tailchain.yaml'), 'board.yaml', 'mps2-an386');
  await eventually(() => expect(loaded()).toEqual(['mps2-an386', 'firmware.elf']));
});

it('makes a project only under a new name in the place that the user chose', async () => {
  const place = temporaryFolder({ 'taken/secret.c': '' });
  const { request, target, reaches } = await openWindow(undefined, { chooseFolder: async () => place });
  await request('project.place', { choose: true });
  const create = async (name: string, board = 'sandbox') => (await request('project.create', { name, board })).refusal;
  expect(await create('taken')).toContain('already exists');
  expect(await create('../up')).toContain('cannot contain "/"');
  expect(await create('..')).toContain('cannot end with a dot');
  expect(await create('fresh', path.join(place, 'taken/secret.c'))).toBeDefined();
  expect(await request('project.openRecent', { path: path.join(place, 'taken') })).toMatchObject({ ok: false });
  expect(await reaches(path.join(place, 'taken/secret.c'))).toBe(false);
  expect(await create('fresh')).toBeUndefined();
  expect(target().project!.mainFile).toMatch(/fresh.main\.c$/);
});

it('lists, changes and searches the project’s files, and nothing outside it', async () => {
  const outside = temporaryFolder({ 'secret.c': 'needle' });
  const many = Array.from({ length: 1005 }, (_, index) => [`many/${index}.txt`, 'hay']);
  const folder = temporaryFolder({
    ...{ 'b10.c': 'int a;\r\n\tNeedle(needles);', 'b2.c': Buffer.from('// é needle', 'latin1'), 'c.bin': '\0needle' },
    ...{ '.git/config': 'needle', 'build/out.c': 'needle', ...Object.fromEntries(many) },
  });
  symlinkSync(outside, path.join(folder, 'link'), 'junction');
  const { request, at, latest } = await openWindow(folder);
  const names = async (name: string) =>
    (await request('tree.list', { folder: at(name) })).entries.map((each) => each.name);
  expect(await names('.')).toEqual(['build', 'many', 'b2.c', 'b10.c', 'c.bin', 'link']);
  expect([await names('link'), await names('..')]).toEqual([[], []]);
  expect((await request('tree.list', { folder: at('many') })).omitted).toBe(5);

  const search = (text: string, exact = false) => request('tree.search', { text, matchCase: exact, wholeWord: exact });
  const places = async (text: string, exact = false) =>
    (await search(text, exact)).files.flatMap(({ label, matches }) =>
      matches.map((each) => `${label}:${each.line}:${each.column}`),
    );
  expect(await places('needle')).toEqual(['b10.c:2:2', 'b10.c:2:9', 'b2.c:1:6']);
  expect(await places('needle', true)).toEqual(['b2.c:1:6']);
  expect(await places('e(')).toEqual(['b10.c:2:7']);
  expect(await search('hay')).toMatchObject({ complete: false, files: { length: 1000 } });

  const refusals = [
    await request('tree.create', { folder, name: 'b2.c', isFolder: false }),
    await request('tree.create', { folder: at('link'), name: 'new.c', isFolder: false }),
    await request('tree.rename', { path: at('b2.c'), name: 'b10.c' }),
    await request('tree.rename', { path: at('b2.c'), name: '../b2.c' }),
    await request('tree.delete', { path: at('link/secret.c') }),
    await request('tree.delete', { path: `${folder}/many/..` }),
  ];
  expect(refusals.map(({ ok }) => ok)).toEqual(refusals.map(() => false));
  await request('tree.create', { folder, name: 'src', isFolder: true });
  await request('tree.rename', { path: at('b2.c'), name: 'à.c' });
  await request('tree.delete', { path: at('link') });
  expect(await names('.')).toEqual(['build', 'many', 'src', 'à.c', 'b10.c', 'c.bin']);
  expect(read(path.join(outside, 'secret.c'))).toBe('needle');
  await eventually(() => expect(latest['tree.changed']).toBeDefined());
});
