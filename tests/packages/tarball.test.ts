import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { root, temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';
import { awkwardFolder, type Installation, itWorks, npm } from './installed';

const PROGRAM = `
  import { load, type LoadOptions, type Simulation } from 'tailchain';
  async function main() {
    const board: Simulation = await load({ firmware: process.argv[2], board: 'mps2-an386' });
    const [, pi] = board.runUntil(/Pi is about ([\\d.]+)/, { within: '1s' });
    const lit: number | undefined = board.part('LED0').brightness;
    console.log(pi.slice(0, 4), lit, board.runToExit());
  }
  // @ts-expect-error: one or the other
  const both: LoadOptions = { firmware: 'a.elf', project: 'a' };
  declare const process: { argv: string[] };
  void main();`;

describe.skipIf(process.platform === 'win32')("npm pack's tarball, installed globally", () => {
  let installation: Installation;
  let files: string[];

  beforeAll(async () => {
    const folder = temporaryFolder();
    // The scripts would only find that out/ is built.
    const [packed] = JSON.parse(await npm(['pack', '--json', '--ignore-scripts', '--pack-destination', folder], root));
    files = packed.files.map((file) => file.path);
    const prefix = awkwardFolder();
    await npm(['install', '--global', '--prefix', prefix, path.join(folder, packed.filename)], folder);
    installation = {
      folder: path.join(prefix, 'lib/node_modules/tailchain'),
      command: path.join(prefix, 'bin/tailchain'),
    };
  });
  afterAll(() => installation && rmSync(installation.folder, { recursive: true }));

  itWorks(() => installation);

  it('holds the schemas and licences, and no sources or leftovers', () => {
    expect(files).toEqual(expect.arrayContaining(['LICENSE', 'out/THIRD-PARTY-NOTICES.txt', 'out/schemas/board.json']));
    expect(files.filter((file) => /\.(ts|svelte|o|stamp)$/.test(file))).toEqual([]);
  });

  it('gives the notice of each thing that it bundles', () => {
    const notices = readFileSync(path.join(installation.folder, 'out/THIRD-PARTY-NOTICES.txt'), 'utf8');
    const titles = [...notices.matchAll(/^={100}\n(.*)/gm)].map(([, title]) => title).join('\n');
    const bundled = ['Electron', 'Zig', 'Clang', 'musl', 'libc++', 'commander', 'svelte', '@xterm/xterm', 'lit', 'ws'];
    for (const name of [...bundled, '@fontsource-variable/inter', '@fontsource-variable/jetbrains-mono']) {
      expect(titles).toContain(name);
    }
    for (const words of ['SIL OPEN FONT LICENSE', 'LLVM Exceptions', 'Rich Felker']) expect(notices).toContain(words);
  });

  it('exports an API that checks strictly, and works by import and by require', async () => {
    const cwd = temporaryFolder({ 'imports.mts': PROGRAM, 'requires.cts': PROGRAM });
    mkdirSync(path.join(cwd, 'node_modules'));
    symlinkSync(installation.folder, path.join(cwd, 'node_modules/tailchain'));
    const node = (...args: string[]) => runProcess(process.execPath, args, { cwd });
    const tsc = [path.join(root, 'node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext'];
    expect(await node(...tsc, 'imports.mts', 'requires.cts')).toMatchObject({ status: 0, stdout: '' });
    for (const program of ['imports.mjs', 'requires.cjs']) {
      const outcome = await node(program, path.join(installation.folder, 'out/examples/hello.elf'));
      expect(outcome).toMatchObject({ stdout: '3.14 0 0\n', stderr: '' });
    }
    expect(await node('-p', 'require("tailchain/schemas/project.json").title')).toMatchObject({
      stdout: 'Tailchain project file\n',
    });
  });
});
