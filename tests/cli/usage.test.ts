import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { runCli } from '../support/cli';
import { root, temporaryFolder } from '../support/folders';
import { runProcess } from '../support/process';
import { examplePath } from '../support/sdk';

describe('tailchain', () => {
  it('gives its version', async () => {
    expect(await runCli(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  });

  it('lists the built-in boards', async () => {
    const { status, stdout } = await runCli(['boards']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^sandbox +48 MHz +\S/m);
    expect(stdout).toMatch(/^mps2-an386 +25 MHz +\S/m);
  });
});

describe('bad usage and bad files', () => {
  const hello = examplePath('hello');
  const cwd = temporaryFolder({
    'notes.txt': 'not firmware',
    'empty.elf': '',
    'cut.elf': readFileSync(hello).subarray(0, 300),
    'folder/keep': '',
    'bad.yaml':
      'format: 1\nname: bad\nextends: sandbox\nperipherals:\n  - { name: odd, model: abacus, base: 0x50000000 }\n',
    'far.yaml': `format: 1
name: far
core: { clock: 1MHz, irqs: 1, priorityBits: 3 }
memory:
  - { name: sram, kind: ram, base: 0x20000000, size: 1K }`,
  });

  it.each<[string[], RegExp]>([
    [['rnu'], /no file or command "rnu"/],
    [['--fast'], /unknown option '--fast'/],
    [['run'], /missing required argument/],
    [['run', hello, 'extra'], /extra.*no such file/],
    [['run', hello, '--engine', 'steam'], /steam.*jit, interpreter/],
    [['run', hello, '--max-cycles', '-5'], /whole number of cycles/],
    [['run', hello, '--max-time', '250'], /number and a unit/],
    [['run', hello, '--board', 'sandbx'], /sandbx.*sandbox/],
    [['run', hello, '--board', 'gone.yaml'], /no board file gone\.yaml/],
    [['run', hello, '--board', 'bad.yaml'], /bad\.yaml:5:\d+: .*abacus/],
    [['run', hello, '--board', 'far.yaml'], /hello\.elf: .*far has no memory/],
    [['run', hello, '--report', 'gone/report.json'], /cannot write the report to gone\/report\.json/],
    [['run', 'gone.elf'], /gone\.elf.*no such file/],
    [['run', 'folder'], /folder is a folder/],
    [['run', 'notes.txt'], /notes\.txt: .*ELF/],
    [['run', 'empty.elf'], /empty\.elf: .*empty/],
    [['run', 'cut.elf'], /cut\.elf: /],
  ])('%j names the cause and exits with 2', async (args, cause) => {
    const { status, stdout, stderr } = await runCli(args, { cwd });
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  });
});

describe('the script behind npm start', () => {
  it('takes paths from where npm was run, adds nothing to standard output, and passes the status on', async () => {
    const from = temporaryFolder({ 'my firmware.elf': readFileSync(examplePath('hello')) });
    const options = { cwd: root, env: { INIT_CWD: from, npm_lifecycle_event: 'start' } };
    const start = (...args: string[]) => runProcess(process.execPath, ['scripts/start.js', 'run', ...args], options);
    const direct = await runCli(['run', examplePath('hello')]);
    expect(await start('my firmware.elf')).toMatchObject({ status: 0, stdout: direct.stdout });
    expect(await start('my firmware.elf', '--max-cycles', '1')).toMatchObject({ status: 124, stdout: '' });
  });
});
