import { once } from 'node:events';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { serve } from '../gdb/clients';
import { cliPath, reportFile, runCli, runForReport, startCli } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { program, sleepingEcho } from './programs';

const onSandbox = ['--board', 'sandbox'];
const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

/** Writes 64 KiB of counting bytes at a time through semihosting, which takes hardly a cycle. */
function flood(blocks: string): Promise<string> {
  return program(`
    static uint8_t block[65536];
    for (int i = 0; i < 65536; i++) block[i] = i;
    uint32_t handle = semihosting_call(SEMIHOSTING_OPEN, (uint32_t[]){(uint32_t)":tt", 4, 3});
    for (uint32_t i = 0; i < ${blocks}; i++) semihosting_call(0x05, (uint32_t[]){handle, (uint32_t)block, sizeof block});`);
}

describe.concurrent('standard output', () => {
  it('carries every byte value unchanged, both ways', async () => {
    const elf = await program('for (int i = 0; i < 256; i++) putchar(console_read());');
    expect((await runCli(['run', elf, ...onSandbox], { input: everyByte })).stdoutBytes).toEqual(everyByte);
  });

  it('is whole at exit, though the reader is slow', async () => {
    const run = startCli(['run', await flood('128'), ...onSandbox]);
    run.child.stdout.pause();
    await setTimeout(1000);
    run.child.stdout.resume();
    const { status, stdoutBytes } = await run.finished;
    expect(status).toBe(0);
    expect(stdoutBytes.equals(Buffer.alloc(128 * 65536, everyByte))).toBe(true);
  });

  it.each([
    ['a trickle', () => program('for (;;) puts("again");')],
    ['a flood', () => flood('-1u')],
  ])('ends %s quietly, with 141 and a report, when its reader goes', async (_, firmware) => {
    const report = reportFile();
    const run = startCli(['run', await firmware(), ...onSandbox, '--report', report.file]);
    run.child.stdout.once('data', () => run.child.stdout.destroy());
    expect(await run.finished).toMatchObject({ status: 141, stderr: '' });
    expect(report.read().stop).toEqual({ reason: 'output-closed' });
  });

  it.skipIf(process.platform === 'win32')('lets Ctrl-C end a flood whose reader has stalled', async () => {
    const report = reportFile();
    const args = ['run', await flood('-1u'), ...onSandbox, '--report', report.file];
    const { child } = startCli(args, { timeoutMs: 30_000 });
    await once(child.stdout, 'data');
    child.stdout.pause();
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(report.read().stop).toEqual({ reason: 'interrupted', signal: 'SIGINT' });
  });

  it.skipIf(process.platform === 'win32')('does so too while GDB has it running', async () => {
    const { child, port } = await serve(await flood('-1u'), ...onSandbox);
    const client = connect(port, '127.0.0.1').on('error', () => {});
    client.write('+$c#63');
    await once(child.stdout, 'data');
    child.stdout.pause();
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    client.destroy();
  });
});

describe.concurrent('standard input', () => {
  it('wakes a sleeping firmware whenever it comes', async () => {
    const run = startCli(['run', await sleepingEcho(), ...onSandbox, '--max-time', '1s']);
    await run.waitFor('stdout', /ready/);
    run.child.stdin.write('one');
    await run.waitFor('stdout', /one/);
    run.child.stdin.write(' two.');
    expect(await run.finished).toMatchObject({ status: 0, stdout: 'ready\none two.' });
  });

  it('does not keep a sleeping firmware from its limit by staying open', async () => {
    const run = startCli(['run', await sleepingEcho(), ...onSandbox, '--max-time', '1s']);
    expect(await run.finished).toMatchObject({ status: 124, stdout: 'ready\n' });
  });

  it('does not end the run by ending', async () => {
    const elf = await program('int key = getchar(); for (int i = 0; i < 5000000; i++) __NOP(); return key;');
    expect((await runCli(['run', elf, ...onSandbox], { input: 'A' })).status).toBe(65);
  });

  it('answers semihosting reads, late or not, and then with its end', async () => {
    const elf = await program(`
      uint32_t handle = semihosting_call(SEMIHOSTING_OPEN, (uint32_t[]){(uint32_t)":tt", 0, 3});
      char key;
      putchar('>');
      while (semihosting_call(SEMIHOSTING_READ, (uint32_t[]){handle, (uint32_t)&key, 1}) == 0) putchar(key ^ 32);`);
    const run = startCli(['run', elf, ...onSandbox]);
    await run.waitFor('stdout', />/);
    run.child.stdin.end('late');
    expect(await run.finished).toMatchObject({ status: 0, stdout: '>LATE' });
  });

  it('gives the same run from a file as from a pipe that is already full', async () => {
    const elf = await program("while (putchar(getchar()) != '.') {}");
    const text = `${'Polled for, so a late byte would change the counts'.repeat(20)}.`;
    const piped = await runForReport([elf, ...onSandbox], { input: text });

    const report = reportFile();
    const file = openSync(path.join(temporaryFolder({ text }), 'text'), 'r');
    const args = [cliPath(), 'run', elf, ...onSandbox, '--report', report.file];
    const { stdout } = spawnSync(process.execPath, args, { stdio: [file, 'pipe', 'inherit'], encoding: 'utf8' });
    closeSync(file);

    expect([stdout, piped.stdout]).toEqual([text, text]);
    expect(report.read()).toEqual(piped.report);
  });

  it('loses nothing of an input that is longer than what is read ahead', async () => {
    const input = Buffer.alloc(5632 * 256, everyByte);
    const elf = await program(`
      UART->DIVIDER = 1;
      for (int i = 0; i < ${input.length}; i++) if (console_read() != (i & 255)) return 1;`);
    expect((await runCli(['run', elf, ...onSandbox], { input })).status).toBe(0);
  });
});
