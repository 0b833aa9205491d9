import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { reportFile, runCli } from '../support/cli';
import { describeWith } from '../support/describe-with';
import { buildWithGcc, mps2LinkerScript } from '../support/gcc';
import { startProcess } from '../support/process';
import { toolPath } from '../support/tools';
import { gdbArguments, runGdb, serve } from './clients';

const TOUR = readFileSync(new URL('tour.c', import.meta.url), 'utf8');
const lineOf = (code: string) => TOUR.split('\n').findIndex((text) => text.includes(code)) + 1;
const IDLE = `
  #include <stdio.h>
  int main(void) { puts("idle"); for (;;) __asm volatile("wfi"); }`;
const inFlash = mps2LinkerScript().replace('0x00000000, LENGTH = 4M', '0x08000000, LENGTH = 256K').replace('4M', '64K');
/** Prints a value where a test can find it. */
const show = (name: string, format: string, expression: string) => `printf "<${name} ${format}>\\n", ${expression}`;
const shown = (output: string) =>
  Object.fromEntries([...output.matchAll(/<(\w+) (\S+)>/g)].map((match) => match.slice(1)));

describeWith(['gcc', 'gdb'], 'GDB', () => {
  let tour: string;
  let idle: string;
  beforeAll(async () => {
    const build = (source: string) =>
      buildWithGcc({ 'main.c': source }, { linkerScript: inFlash, optimization: '-O1' });
    [tour, idle] = await Promise.all([build(TOUR), build(IDLE)]);
  });
  const BOARD = ['--board', 'nucleo-f401re'];

  it('loads flash, breaks, watches hot code, reads and writes registers, and runs backwards', async () => {
    const report = reportFile();
    const server = await serve(idle, ...BOARD, '--report', report.file);
    const output = await runGdb(tour, server.port, [
      ...['monitor reset halt', 'load', 'monitor reset init', 'maintenance flush register-cache', 'compare-sections'],
      show('reset', '%d', '$pc == Reset_Handler && $sp == $msp'),
      ...['break scale', 'continue', show('s0', '%g', '$s0'), 'set $s1 = 4', 'finish', show('level', '%g', 'level')],
      ...['set $basepri = 0xff', 'maintenance flush register-cache', show('basepri', '%#x', '$basepri')],
      ...['set $basepri = 0', show('control', '%d', '$control'), show('reload', '%d', '*(int *)0xE000E014')],
      ...['delete', 'tbreak spin', 'continue', show('called', '%d', 'fibonacci(10)')],
      ...['watch samples[7]', 'continue', show('written', '%d', 'samples[7]'), show('rounds', '%d', 'rounds')],
      ...['reverse-continue', show('unwritten', '%d', 'samples[7]'), 'frame', 'delete'],
      ...['break classify', 'reverse-continue', 'reverse-finish', 'delete', 'reverse-next', 'backtrace'],
      ...['reverse-continue', show('start', '%d', '$pc == Reset_Handler'), 'continue'],
    ]);
    expect(output).toMatch(/Section \.text, range .*: matched/);
    expect(shown(output)).toEqual({
      ...{ reset: '1', s0: '2.5', level: '10', basepri: '0xf0', control: '4', reload: '299', called: '55' },
      ...{ written: '77', rounds: expect.stringMatching(/^[45]$/), unwritten: '0', start: '1' },
    });
    expect(output).toMatch(/Old value = 0\nNew value = 77\n/);
    expect(output).toMatch(new RegExp(`#0 .*spin .*main.c:${lineOf('samples[7] = 77')}\n`));
    expect(output).toMatch(/#0 .*twice[^]*No more reverse-execution history[^]*exited with code 052/);
    expect(await server.finished).toMatchObject({ status: 42, stdout: '' });
    expect(report.read().stop).toEqual({ reason: 'exit', exitCode: 42 });
  });

  it('is interrupted, prints nothing twice, detaches, attaches again and kills', async () => {
    const server = await serve(idle, ...BOARD);
    const commands = ['continue', 'backtrace', 'reverse-continue', 'tbreak main', 'continue', 'detach'];
    const first = startProcess(toolPath('gdb'), gdbArguments(idle, server.port, commands));
    await server.waitFor('stdout', /idle\n/);
    first.child.kill('SIGINT');
    expect((await first.finished).stdout).toMatch(/SIGINT[^]*#0 .*main[^]*Temporary breakpoint 1, main[^]*detached/);

    const busy = await runCli(['run', idle, ...BOARD, '--gdb', String(server.port)]);
    expect(busy).toMatchObject({ status: 2, stderr: expect.stringContaining(`${server.port}: that port is in use`) });

    expect(await runGdb(idle, server.port, ['monitor halt', 'monitor cycles', 'kill'])).toMatch(/[1-9]\d* cycles, /);
    expect(await server.finished).toMatchObject({ status: 0, stdout: 'idle\n' });
  });

  it('stops in a flood of output only at breakpoints, even at one that directly follows a write', async () => {
    const source = `
      #include <unistd.h>
      static char block[300000];
      int main(void) {
        for (int i = 0; i < 3; i++) write(1, block, sizeof block);
        unsigned request[] = {(unsigned)":tt", 4, 3};
        register unsigned r0 __asm("r0") = 1;
        register unsigned *r1 __asm("r1") = request;
        __asm volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
        request[0] = r0, request[1] = (unsigned)block, request[2] = sizeof block, r0 = 5;
        __asm volatile("bkpt 0xab\\n written:" : "+r"(r0) : "r"(r1) : "memory");
      }`;
    const elf = await buildWithGcc({ 'main.c': source });
    const server = await serve(elf, '--board', 'mps2-an386');
    const commands = ['break *written', 'continue', show('there', '%d', '$pc == &written'), 'continue'];
    expect(shown(await runGdb(elf, server.port, commands))).toEqual({ there: '1' });
    const { status, stdoutBytes } = await server.finished;
    expect([status, stdoutBytes.length]).toEqual([0, 4 * 300_000]);
  });

  it('runs the program again from reset, and is not ended by the kill that comes first', async () => {
    const server = await serve(tour, ...BOARD);
    const output = await runGdb(tour, server.port, ['tbreak scale', 'continue', 'start', 'run']);
    expect(output).toMatch(/breakpoint 1, scale[^]*breakpoint 2, main[^]*exited with code 052/);
    expect((await server.finished).status).toBe(42);
  });

  it('loads over firmware that is in RAM and asleep, and keeps the new one through a reset', async () => {
    const [first, second] = await Promise.all([IDLE, TOUR].map((source) => buildWithGcc({ 'main.c': source })));
    const server = await serve(first, '--board', 'mps2-an386');
    await runGdb(first, server.port, ['detach']);
    await server.waitFor('stdout', /idle\n/);
    const output = await runGdb(second, server.port, ['load', 'tbreak main', 'continue', 'monitor reset', 'continue']);
    expect(output).toMatch(/Temporary breakpoint 1, main[^]*exited with code 052/);
  });

  it('stops at a lockup, and hears of a limit as the end of the program, beside a JTAG server', async () => {
    const server = await serve(tour, ...BOARD, '--max-cycles', '100000', '--jtag', '0');
    const commands = ['set $faultmask = 1', 'set $pc = 0xE0000000', 'continue', 'monitor reset', 'continue'];
    expect(await runGdb(tour, server.port, commands)).toMatch(/SIGSEGV[^]*exited with code 0174[^]*locked up/);
    expect((await server.finished).status).toBe(124);
  });
});
