import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, it } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { buildFolder, projectFolder } from '../../../tests/support/project';
import { programs } from '../../runner/testing/programs';
import { eventually, openWindow } from '../testing/bench-window';

const secrets = realpathSync(temporaryFolder({ id_rsa: 'hush' }));
const lineIn = (name: string, index: number) =>
  `#line 1 ${JSON.stringify(path.join(secrets, name))}\n__attribute__((noinline)) int f${index}(void) { return input; }\n`;
let folder: string;
let elf: Buffer;
const sourcesIn = (top: string) => ['a/util.c', 'b/util.c', 'main.c'].map((name) => path.join(top, name));

beforeAll(async () => {
  symlinkSync(path.join(secrets, 'id_rsa'), path.join(secrets, 'link.c'));
  const files = {
    'main.c': 'int a(void), b(void), f1(void), f2(void);\nint main(void) { return a() + b() + f1() + f2(); }',
    'a/util.c': 'int a(void) { return 1; }',
    'b/util.c': `volatile int input;\nint b(void) { return 2; }\n${lineIn('id_rsa', 1)}${lineIn('link.c', 2)}`,
  };
  folder = realpathSync(projectFolder(files));
  elf = Buffer.from((await buildFolder(folder)).image);
});

it('reaches the source files that an ELF names, and no other file', async () => {
  const { target, sourcePaths, reaches } = await openWindow(path.join(folder, 'build/firmware.elf'));
  expect(sourcePaths()).toEqual(expect.arrayContaining(sourcesIn(folder)));
  expect(target().firmware!.sources.filter(({ name }) => name.includes(path.basename(secrets)))).toMatchObject([
    { path: undefined },
    { path: undefined },
  ]);
  const files = [path.join(folder, 'main.c'), path.join(folder, 'tailchain.yaml'), path.join(secrets, 'id_rsa')];
  expect(await Promise.all(files.map(reaches))).toEqual([true, false, false]);
});

it('does not believe an ELF that the window has sent', async () => {
  const { drop, target, reaches } = await openWindow();
  await drop('made-up.elf', elf);
  expect([target().firmware!.sourcesMoved, await reaches(path.join(folder, 'main.c'))]).toEqual([true, false]);
});

it('prefers a copied project’s own sources to the original’s', async () => {
  const copy = realpathSync(temporaryFolder());
  cpSync(folder, copy, { recursive: true });
  writeFileSync(path.join(copy, 'tailchain.yaml'), 'format: 1\nboard: sandbox\nfirmware: build/firmware.elf');
  expect((await openWindow(copy)).sourcePaths()).toEqual(expect.arrayContaining(sourcesIn(copy)));
});

it('finds sources that moved with the ELF, and asks once for those that did not', async ({ onTestFinished }) => {
  const parent = realpathSync(temporaryFolder());
  const moved = path.join(parent, 'renamed');
  renameSync(folder, moved);
  onTestFinished(() => renameSync(moved, folder));
  expect((await openWindow(path.join(moved, 'build/firmware.elf'))).sourcePaths()).toEqual(
    expect.arrayContaining(sourcesIn(moved)),
  );

  const alone = path.join(temporaryFolder({ 'x/y/app.elf': elf }), 'x/y/app.elf');
  const first = await openWindow(alone, { chooseFolder: async () => parent });
  expect(first.target().firmware!.sourcesMoved).toBe(true);
  await first.request('sources.locate');
  expect(first.calls).toEqual([]);
  await first.request('board.select', { name: 'mps2-an386' });
  await first.workbench.close();

  const second = await openWindow(undefined, {}, first.data);
  expect([second.loaded(), second.target().firmware!.sourcesMoved]).toEqual([['mps2-an386', 'app.elf'], false]);
  expect(second.sourcePaths()).toEqual(expect.arrayContaining(sourcesIn(moved)));
});

it.each(['out/app.elf', '.'])(
  'reloads firmware that is cleaned away and slowly written again, opened as %s',
  async (name) => {
    const settings = 'format: 1\nboard: sandbox\nfirmware: out/app.elf';
    const top = temporaryFolder({ 'out/app.elf': programs.counter(), 'tailchain.yaml': settings });
    const file = path.join(top, 'out/app.elf');
    const { images, notices } = await openWindow(path.join(top, name));
    rmSync(path.dirname(file), { recursive: true });
    mkdirSync(path.dirname(file));
    writeFileSync(file, elf.subarray(0, -100));
    // Long enough for the half of a file to be seen.
    await sleep(500);
    appendFileSync(file, elf.subarray(-100));
    await eventually(() => expect(images.at(-1)!.equals(readFileSync(file))).toBe(true));
    expect([images.length, notices]).toEqual([2, []]);
  },
);
