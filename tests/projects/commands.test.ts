import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { builtInBoard, Machine } from '../../boards';
import { BUILT_IN_BOARD_NAMES } from '../../boards/loader/built-in-files';
import { parseFirmware } from '../../emulator/firmware';
import { readCatalogue } from '../../main/project/examples';
import { footprintOf } from '../../main/project/footprint';
import { createProject, type NewProject } from '../../main/project/new-project';
import { loadProject } from '../../main/project/project-file';
import { runCli } from '../support/cli';
import { root, temporaryFolder } from '../support/folders';
import { buildFolder, projectFolder } from '../support/project';
import { examplePath } from '../support/sdk';

const resources = path.join(root, 'resources');

async function create(options: Partial<NewProject>): Promise<string> {
  const folder = path.join(temporaryFolder(), 'new');
  await createProject({ folder, resources, ...options });
  return folder;
}

describe('new', () => {
  it('makes a project that builds and runs', async () => {
    const cwd = temporaryFolder({ 'my.yaml': 'format: 1\nname: mine\nextends: nucleo-f411re\n' });
    expect(await runCli(['new', 'mon été', '--board', 'my.yaml'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(await runCli(['build'], { cwd: path.join(cwd, 'mon été') })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(
        /^Built build.firmware.elf for mine\n +Flash +\d+ of 524288 .*\n +RAM +\d+ of 131072/,
      ),
      stderr: '',
    });
    const stdout = 'Hello from a Cortex-M4F at 16.0 MHz!\n';
    expect(await runCli(['run', 'mon été'], { cwd })).toMatchObject({ status: 0, stdout, stderr: '' });
    expect(readdirSync(path.join(cwd, 'mon été')).sort()).toEqual(['build', 'main.c', 'tailchain.yaml']);
  });

  it.each(BUILT_IN_BOARD_NAMES)('has a blinky for %s', async (board) => {
    const { image, warnings } = await buildFolder(await create({ example: 'blinky', board }));
    expect(warnings).toEqual([]);
    const onWarning = (warning: string) => expect.fail(warning);
    const machine = new Machine({ board: builtInBoard(board), engine: 'jit', onConsole() {}, onWarning });
    machine.load(parseFirmware(image));
    const look = machine.watchParts();
    const litAt = (seconds: number) => {
      for (const moment of [seconds - 0.01, seconds]) {
        look();
        machine.run(machine.processor.clocks.cycleAt(moment));
      }
      return Object.entries(look()).flatMap(([name, part]) => (part.type === 'led' && part.brightness ? [name] : []));
    };
    const first = litAt(0.05);
    expect(first).toHaveLength(1);
    expect(litAt(0.35)).not.toContain(first[0]);
  });

  it('copies each example whole, with its board', async () => {
    for (const { name, board } of await readCatalogue(path.join(resources, 'examples'))) {
      const folder = await create({ example: name });
      const files = readdirSync(path.join(resources, 'examples', name)).filter((file) => file !== 'ports');
      expect(readdirSync(folder).sort()).toEqual([...files, 'tailchain.yaml'].sort());
      expect((await loadProject(folder)).board.name).toBe(files.includes('board.yaml') ? name : board);
    }
  });

  it('overwrites nothing', async () => {
    const folder = temporaryFolder({ 'main.c': 'mine' });
    await expect(create({ folder })).rejects.toThrow('already has main.c, so nothing was written');
    await expect(create({ folder: path.join(folder, 'main.c') })).rejects.toThrow('already exists, as a file');
    expect(readdirSync(folder)).toEqual(['main.c']);
    expect(readFileSync(path.join(folder, 'main.c'), 'utf8')).toBe('mine');
  });

  it.each([
    [{ example: 'blinki' }, 'did you mean "blinky"?'],
    [{ board: 'sandbx' }, 'did you mean "sandbox"?'],
    [{ example: 'welcome', board: 'mps2-an386' }, 'is written for sandbox, not mps2-an386'],
  ])('refuses %j, and leaves no folder', async (options, message) => {
    const folder = path.join(temporaryFolder(), 'new');
    await expect(create({ folder, ...options })).rejects.toThrow(message);
    expect(existsSync(folder)).toBe(false);
  });
});

describe('a build', () => {
  it('searches folders, but not hidden ones, its own output or other projects', async () => {
    const broken = 'not C';
    const folder = projectFolder({
      'main.c': '#include "console.h"\nint main(void) { return one() + two(); }',
      'console.h': 'int one(void), two(void);',
      'a/part.c': 'int one(void) { return 1; }',
      'b/part.c': 'int two(void) { return 2; }',
      ...{ '.old/x.c': broken, 'build/x.c': broken, 'inner/x.c': broken, 'inner/tailchain.yaml': '' },
    });
    expect(await runCli(['run', folder])).toMatchObject({ status: 3, stderr: '' });
  });

  it('takes only the sources named, and passes defines on untouched', async () => {
    const files = { 'src/main.c': '#include <stdio.h>\nint main(void) { puts(TEXT); }', 'other.c': 'not C' };
    const folder = projectFolder(files, `sources: src\ndefines: { TEXT: '"$HOME; \`x\` %PATH%"' }`);
    expect(await runCli(['run', folder])).toMatchObject({ status: 0, stdout: '$HOME; `x` %PATH%\n' });
  });

  it('counts .data in flash and RAM, and .bss in RAM alone', async () => {
    const folder = projectFolder({});
    const usedWith = async (data: number, bss: number) => {
      const source = `volatile char data[${data}] = {1}, bss[${bss}];\nint main(void) { return data[0] + bss[0]; }`;
      writeFileSync(path.join(folder, 'main.c'), source);
      return footprintOf(builtInBoard('sandbox'), parseFirmware((await buildFolder(folder)).image)).map(
        ({ used }) => used,
      );
    };
    const [flash, ram] = await usedWith(8192, 8192);
    expect(await usedWith(8192 + 1024, 8192 + 4096)).toEqual([flash + 1024, ram + 1024 + 4096]);
  });

  it('bears another beside it, and never runs old firmware after a failure', async () => {
    const folder = projectFolder({ 'main.c': 'int main(void) { return 5; }' });
    const [first, second] = await Promise.all([buildFolder(folder), buildFolder(folder)]);
    expect(Buffer.compare(first.image, second.image)).toBe(0);
    writeFileSync(path.join(folder, 'main.c'), 'not C');
    expect(await runCli(['run', folder])).toMatchObject({ status: 2, stdout: '' });
  });

  it('needs something to build', async () => {
    await expect(buildFolder(projectFolder({}))).rejects.toThrow('has no C, C++ or assembly files');
  });
});

describe("a project's own build command", () => {
  const project = (script: string) =>
    projectFolder(
      { 'make.cjs': script, 'hello.bin': readFileSync(examplePath('hello')) },
      `firmware: out.elf\nbuild: '"${process.execPath}" make.cjs'`,
    );
  const COPY = 'console.log("making"); require("fs").copyFileSync("hello.bin", "out.elf")';

  it('is suggested for a folder that has a Makefile and no project file', async () => {
    const cwd = temporaryFolder({ Makefile: 'DEFS = -DSTM32F401xE\nall: out/app.elf' });
    const lines = '"format: 1", "board: nucleo-f401re", "build: make", "firmware: out/app.elf"';
    expect(await runCli(['build'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(lines) });
  });

  it('runs in the folder, and stays off standard output', async () => {
    expect(await runCli(['run', project(COPY), '--board', 'mps2-an386'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Hello, world!/),
      stderr: 'making\n',
    });
  });

  it.each([
    ['process.exit(3)', 'failed with status 3'],
    ['', 'the build command did not make it'],
  ])('fails the build when it is %j', async (script, message) => {
    const outcome = await runCli(['build', project(script)]);
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it('does not run unless the folder is trusted', async () => {
    const folder = project(COPY);
    await expect(buildFolder(folder)).rejects.toThrow('only in a folder that you trust');
    expect(existsSync(path.join(folder, 'out.elf'))).toBe(false);
  });
});
