import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { type ProcessOptions, runProcess, startProcess } from '../support/process';
import { skipReason } from '../support/tools';

export const PATIENCE = { timeout: 100_000, interval: 100 };

/** Runs npm as from a terminal, without the settings of the `npm test` that may have started this. */
export async function npm(args: string[], cwd: string, timeoutMs = 280_000): Promise<string> {
  const inherited = Object.keys(process.env).filter((name) => /^npm_(?!config_(registry|cache|userconfig))/.test(name));
  const env = Object.fromEntries([...inherited, 'NODE_ENV'].map((name) => [name, undefined]));
  const script = process.env.npm_execpath ?? '';
  const [program, ...first] = script.endsWith('npm-cli.js') ? [process.execPath, script] : ['npm'];
  const quietly = ['--no-audit', '--no-fund', '--prefer-offline'];
  const { status, stdout, stderr } = await runProcess(program, [...first, ...quietly, ...args], {
    cwd,
    env,
    timeoutMs,
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** A new folder whose path has a space and a letter beyond ASCII. */
export function awkwardFolder(): string {
  const folder = path.join(temporaryFolder(), 'mes outils é');
  mkdirSync(folder);
  return folder;
}

/** Keeps an app away from the real user's settings. */
export const privateHome = () => ({ TAILCHAIN_DATA: temporaryFolder(), XDG_CONFIG_HOME: temporaryFolder() });

export interface Installation {
  /** The package's folder. */
  folder: string;
  /** The link that npm makes to its command. */
  command: string;
}

function lastChangeIn(folder: string): number {
  const entries = ['', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })];
  return entries.reduce((last, entry) => Math.max(last, lstatSync(path.join(folder, entry)).mtimeMs), 0);
}

/** The tests that every kind of installation must pass. */
export function itWorks(installation: () => Installation): void {
  const cwd = awkwardFolder();
  const start = (args: string[], env?: ProcessOptions['env']) =>
    startProcess(installation().command, args, { cwd, env: { ...privateHome(), ...env } });
  const run = (...args: string[]) => runProcess(installation().command, args, { cwd });
  let installedAt: number;

  it('creates, builds and runs blinky', async () => {
    installedAt = lastChangeIn(installation().folder);
    expect(await run('new', 'my blinky', '--example', 'blinky')).toMatchObject({ status: 0 });
    expect(await run('build', 'my blinky')).toMatchObject({ status: 0, stderr: '' });
    const steps = '[{ expect: { part: LED0, is: on } }, { expect: { part: LED7, is: on } }]';
    const scenario = path.join(temporaryFolder({ 'a.yaml': `format: 1\nsteps: ${steps}` }), 'a.yaml');
    const outcome = await run('run', 'my blinky', '--scenario', scenario);
    expect(outcome).toMatchObject({ status: 0, stderr: expect.stringContaining('2 passed') });
  });

  it('runs the firmware that it comes with', async () => {
    const outcome = await run('run', path.join(installation().folder, 'out/examples/hello.elf'));
    expect(outcome).toMatchObject({ status: 0, stdout: expect.stringContaining('Pi is about 3.14') });
  });

  it.skipIf(skipReason('The installed app', 'electron', 'display'))('opens a project in Electron', async () => {
    await run('new', 'opened');
    const app = start(['opened']);
    try {
      // The project is opened, and so built, only once the page has loaded and asks for it.
      await expect.poll(() => existsSync(path.join(cwd, 'opened/build/firmware.elf')), PATIENCE).toBe(true);
    } finally {
      app.child.kill();
    }
    expect((await app.finished).stderr).not.toContain('browser');
  });

  it("serves the window to a browser where Electron's binary is missing", async () => {
    const app = start([], { ELECTRON_OVERRIDE_DIST_PATH: temporaryFolder() });
    try {
      const [address] = await app.waitFor('stdout', /^http:\/\/127\.0\.0\.1:\S+(?=\n)/);
      const page = readFileSync(path.join(installation().folder, 'out/renderer/index.html'), 'utf8');
      expect(await (await fetch(address)).text()).toBe(page);
    } finally {
      app.child.kill();
      await app.finished;
    }
  });

  // Modes would not stop root, who runs this in CI.
  it('has written nothing in its own folder, which may therefore be read-only', () => {
    expect(lastChangeIn(installation().folder)).toBe(installedAt);
  });
}
