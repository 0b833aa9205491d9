import { readFileSync } from 'node:fs';
import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { TestWindow } from '../../main/runner/testing/test-window';
import { describeWith } from '../support/describe-with';
import { startProcess } from '../support/process';
import { buildWithSdk } from '../support/sdk';
import { toolPath } from '../support/tools';
import { gdbArguments } from './clients';

const source = (start: number) => `
  #include <stdio.h>
  volatile int count = ${start}, finish;
  void tick(void) {
    count++;
  }
  int main(void) {
    printf("from %d\\n", count);
    fflush(stdout);
    while (!finish) tick();
    __asm volatile("bkpt 1");
    return 7;
  }`;
const eventually = <Value>(check: () => Value) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

function serve(elf: string, port = 0) {
  const window = new TestWindow().load(readFileSync(elf));
  window.request('debug.gdb', { port });
  onTestFinished(() => window.runner.unload());
  return window;
}

const portOf = (window: TestWindow) => eventually(() => window.inspection!.debug.gdb.port!.valueOf());

describeWith(['gdb'], "The window's GDB server", () => {
  let first: string;
  let second: string;
  beforeAll(async () => {
    [first, second] = await Promise.all([100, 200].map((start) => buildWithSdk(source(start), 'sandbox', ['-O0'])));
  });

  it('stays in step with GDB, whichever of them moves the machine', async () => {
    const window = serve(first);
    const options = gdbArguments(second, await portOf(window), []).filter((option) => option !== '-batch');
    const gdb = startProcess(toolPath('gdb'), options);
    onTestFinished(() => void gdb.child.kill('SIGKILL'));
    let turns = 0;
    /** Resolves, with what they have printed, when GDB is back at its prompt. */
    const type = async (...commands: string[]) => {
      const turn = turns++;
      gdb.child.stdin.write([`echo <${turn}>`, ...commands, `echo </${turn}>`, ''].join('\n'));
      return (await gdb.waitFor('stdout', new RegExp(`<${turn}>([^]*)</${turn}>`)))[1];
    };
    const shows = (expected: object) => eventually(() => expect(window.inspection).toMatchObject(expected));
    const showsLine = (line: number) => eventually(() => expect(window.inspection!.debug.stack[0]?.line).toBe(line));

    await type();
    await shows({ status: { running: false }, debug: { gdb: { connected: true } } });
    await type('load', 'monitor reset', 'maintenance flush register-cache');
    await shows({ debug: { stop: { kind: 'reset' } } });
    expect(await type('break tick', 'continue')).toContain('Breakpoint 1, tick');
    await showsLine(5);
    expect([window.inspection!.debug.stop, window.console]).toEqual([
      { kind: 'outside' },
      expect.stringMatching(/from 200\n$/),
    ]);
    await type('next');
    await showsLine(6);
    await type('reverse-next', 'delete');
    await showsLine(5);

    const paused = type('continue');
    await shows({ status: { running: true } });
    window.request('run.pause', {});
    expect(await paused).toContain('SIGINT');

    // GDB's breakpoints outlast a power-on, which puts the window's own firmware back.
    const restarted = type('break main', 'continue', 'print count', 'delete');
    await shows({ status: { running: true } });
    window.request('run.reset', {});
    expect(await restarted).toMatch(/Breakpoint 2, main[^]*= 100/);

    window.request('run.start', {});
    await shows({ status: { running: true } });
    const trapped = type('continue');
    await eventually(() => expect(window.runner.gdb.holds).toBe(false));
    window.setTraps({ breakpoints: [{ id: 1, condition: '', spot: { kind: 'function', name: 'tick' } }] });
    expect(await trapped).toMatch(/SIGTRAP[^]*tick/);

    window.setTraps({}).load(readFileSync(second));
    expect(window.runner.running).toBe(false);
    await type('maintenance flush register-cache', 'tbreak tick', 'continue', 'set var finish = 1');
    expect(await type('continue')).toMatch(/SIGTRAP[^]*bkpt 1/);
    expect(await type('continue')).toContain('exited with code 07');
    await shows({ status: { condition: { kind: 'exited' } } });
    expect(await type('tbreak main', 'run')).toMatch(/breakpoint \d, main/);
    await shows({ status: { condition: { kind: 'executing' } } });

    await type('set var finish = 1', 'continue');
    window.request('run.start', {});
    await shows({ status: { condition: { kind: 'exited' } }, debug: { faultCount: 0 } });

    await type('monitor reset', 'detach');
    await shows({ status: { running: true }, debug: { gdb: { connected: false } } });
  });

  it('explains a port that is in use, and takes it once it is free', async () => {
    const holder = serve(first);
    const port = await portOf(holder);
    const window = serve(first, port);
    await eventually(() =>
      expect(window.inspection?.debug.gdb.problem).toContain(`127.0.0.1:${port}: that port is in use`),
    );
    holder.request('debug.gdb', {});
    window.request('debug.gdb', { port });
    expect(await portOf(window)).toBe(port);
  });
});
