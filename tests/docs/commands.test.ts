import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { runCommandLine } from '../../main/cli/commands';
import type { load } from '../../main/api';
import { runCli } from '../support/cli';
import { root } from '../support/folders';
import { argumentsOf, Page, pages } from './manual';
import { workplace } from './workplace';

// In this process a command is only parsed. Those that can run unattended do so in a process of their own.
vi.mock('../../main/cli/open/open-command', () => ({ openCommand: () => 0 }));
vi.mock('../../main/cli/run/run-command', () => ({ runCommand: () => 0 }));

const SUBCOMMANDS = ['run', 'build', 'new', 'boards'];
/** Options of npm, Electron and Chromium. */
const FOREIGN_OPTIONS = ['--global', '--ignore-scripts', '--inspect', '--no-sandbox'];
const LIMIT_REACHED = 124;

const optionsIn = (text: string) => text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? [];
const callsOf = (lines: string[]) => lines.map(argumentsOf).filter((args) => args !== undefined);
const needsSomebody = (args: string[]) =>
  !SUBCOMMANDS.includes(args[0]) || args.includes('--gdb') || args.includes('--jtag');
const unattendedOf = (page: Page) => callsOf(page.commands).filter((args) => !needsSomebody(args));

/** A scenario that a command names is the first on its page. */
async function run(args: string[], page: Page, cwd: string) {
  const placed = args.map((word) => word.replace(/^~/, cwd).replace(/^(?=out\/|resources\/)/, root));
  if (placed.includes('--scenario')) {
    const scenario = page.samplesIn('yaml').find(({ text }) => /^steps:/m.test(text));
    writeFileSync(path.resolve(cwd, placed[placed.indexOf('--scenario') + 1]), scenario?.text ?? '');
  }
  return runCli(placed, { cwd });
}

it('parses the commands that open the window or wait for a debugger', async () => {
  const calls = callsOf(pages.flatMap(({ commands }) => commands)).filter(needsSomebody);
  expect(calls).toContainEqual(expect.arrayContaining(['--gdb']));
  for (const args of calls) expect(await runCommandLine(args), args.join(' ')).toBe(0);
});

describe.concurrent("the manual's commands", () => {
  it.each(pages.filter((page) => unattendedOf(page).length > 0))('work in $file', async (page) => {
    const cwd = workplace();
    for (const args of unattendedOf(page)) {
      const { status, stderr } = await run(args, page, cwd);
      const statuses = args.some((word) => word.startsWith('--max-')) ? [0, LIMIT_REACHED] : [0];
      expect(statuses, `tailchain ${args.join(' ')}\n${stderr}`).toContain(status);
    }
  });

  it('have the options that --help lists, and no others', async () => {
    const helps = await Promise.all(
      [[], ...SUBCOMMANDS.map((name) => [name])].map((args) => runCli([...args, '--help'])),
    );
    const offered = new Set(helps.flatMap(({ stdout }) => optionsIn(stdout)));

    const reference = new Page('docs/command-line.md');
    const described = optionsIn([reference.prose, ...reference.samples.map(({ text }) => text)].join('\n'));
    expect(new Set(described)).toEqual(offered);

    const spans = pages
      .flatMap(({ codeSpans }) => codeSpans)
      .filter((code) => code.startsWith('--') || argumentsOf(code));
    const mentioned = spans.flatMap(optionsIn).filter((option) => !FOREIGN_OPTIONS.includes(option));
    expect(mentioned.filter((option) => !offered.has(option))).toEqual([]);
  });

  it("make a project that passes the API's sample test", async () => {
    const [{ text }] = new Page('docs/api.md').samplesIn('ts');
    const cwd = workplace();
    await runCli(argumentsOf(/made by: (.*)/.exec(text)![1])!, { cwd });

    const api = createRequire(import.meta.url)('tailchain') as { load: typeof load };
    const loadHere = ({ project }: { project: string }) => api.load({ project: path.join(cwd, project) });
    const sample = new Function('load', 'expect', 'test', text.replace(/^import .*/gm, ''));
    const test = vi.fn((_name: string, body: () => Promise<void>) => body());
    sample(loadHere, expect, test);
    expect(test).toHaveBeenCalledOnce();
    await test.mock.results[0].value;
  });
});
