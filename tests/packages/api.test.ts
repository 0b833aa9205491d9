import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { load } from 'tailchain';
import { beforeAll, describe, expect, it } from 'vitest';
import { root, temporaryFolder } from '../support/folders';

const example = (name: string) => path.join(root, 'out/examples', `${name}.elf`);
const projectOf = (source: string, settings = '') =>
  temporaryFolder({ 'tailchain.yaml': `format: 1\nboard: sandbox\n${settings}`, 'main.c': source });

const project = projectOf(`
  #include <stdio.h>
  #include "device.h"
  volatile struct { float gain; int16_t samples[2]; } settings = {1.5f, {7, -8}};
  int main(void) {
    puts("ready");
    for (;;) switch (getchar()) {
      case 'g': printf("gain %d", (int)(settings.gain * 1000)); break;
      case 'i': printf("inputs %d %d\\n", (int)BUTTONS->IN, (int)SWITCHES->IN); break;
      case 'f': __disable_irq(); __asm volatile("cpsid f; udf 0"); break;
      case 'q': return 3;
    }
  }`);

describe.each(['jit', 'interpreter'] as const)('on the %s', (engine) => {
  it('runs blinky for a time, to the cycle, and until its light moves', async () => {
    const board = await load({ firmware: example('blinky'), engine });
    expect([board.board, board.counters.cycles]).toEqual(['sandbox', 0]);
    board.run('250ms');
    expect(board.counters).toMatchObject({ seconds: 0.25, cycles: 12_000_000 });
    expect([board.part('LED2'), board.pin('leds.2'), board.pin('leds.1')]).toEqual([
      { type: 'led', brightness: 1 },
      1,
      0,
    ]);
    expect(board.read('milliseconds')).toBe(249);
    board.runUntil(() => board.pin('leds.3') === 1);
    expect(board.counters.seconds).toBeCloseTo(0.3, 3);
    const before = board.counters.cycles;
    board.run({ cycles: 1000 });
    const { cycles, instructions, cpi, lsu, exception, sleep, folded } = board.counters;
    expect([cycles - before, instructions + cpi + lsu + exception + sleep - folded]).toEqual([1000, cycles]);
  });

  it('stops at the output, and ends as a free run does', async () => {
    const open = () => load({ firmware: example('hello'), engine });
    const [watched, free] = [await open(), await open()];
    watched.runUntil('Hello');
    expect(watched.console).toBe('Hello');
    expect(watched.runUntil(/about ([\d.]+)/)).toEqual(['about 3.1416', '3.1416']);
    expect([watched.runToExit(), free.runToExit()]).toEqual([0, 0]);
    expect(watched.counters).toEqual(free.counters);
  });
});

describe('a project', () => {
  beforeAll(() => load({ project }));
  async function started() {
    const board = await load({ firmware: pathToFileURL(path.join(project, 'build/firmware.elf')), board: 'sandbox' });
    board.runUntil('ready\n');
    return board;
  }

  it('has its variables and memory read and written', async () => {
    const board = await started();
    expect([board.read('settings.gain'), board.read('settings.samples[1]')]).toEqual([1.5, -8]);
    board.write('settings.gain', 12.25);
    board.type('g');
    expect(board.runUntil(/gain (\d+)/)[1]).toBe('12250');
    const { address, size } = board.symbol('settings');
    board.writeMemory(address + 4, Uint8Array.of(1, 2));
    expect([...board.readMemory(address, size)]).toEqual([0, 0, 0x44, 0x41, 1, 2, 0xf8, 0xff]);
    expect([...board.readMemory(0xe000ed00, 4)]).toEqual([0x41, 0xc2, 0x0f, 0x41]); // CPUID
  });

  it('takes inputs, exits, and starts again at a reset', async () => {
    const board = await started();
    board.set('SW2', true);
    board.type('i');
    board.press('BTN1');
    board.type('i');
    board.runUntil('inputs 2 4\ninputs 0 4\n');
    board.set('KNOB', 0.25);
    expect(board.part('KNOB').position).toBe(0.25);
    board.type('q');
    expect(() => board.runUntil('ready')).toThrow(/"ready".*no new output.*exited with status 3/);
    board.reset();
    expect([board.runUntil('ready'), board.exitCode]).toEqual([['ready'], undefined]);
  });

  it('explains a lockup, a wait in vain, and each wrong name', async () => {
    const board = await started();
    expect(() => board.runToExit({ within: '1ms' })).toThrow('the firmware to exit within 1ms');
    expect(() => board.run(100)).toThrow('such as "250ms"');
    expect(() => board.press('BTN')).toThrow(/no button "BTN".*BTN0/);
    expect(() => board.set('KNOB', 2)).toThrow('from 0 to 1');
    expect(() => board.part('KNOP')).toThrow('did you mean "KNOB"');
    expect(() => board.pin('PA5')).toThrow('no pin "PA5"');
    expect(() => board.symbol('setings')).toThrow('did you mean "settings"');
    expect(() => board.read('settings')).toThrow('not a number');
    expect(() => board.readMemory(0x30000000, 4)).toThrow('nothing at 0x30000000');
    board.type('f');
    expect(() => board.run('10ms')).toThrow(/lockup.*main\.c:\d+/s);
    expect(board.faults).toHaveLength(1);
  });

  it("gives the compiler's errors, and what a build command printed", async () => {
    await expect(load({ project: projectOf('int main(void) { return x; }') })).rejects.toThrow(/main\.c:1:25: error/);
    const failing = projectOf('', 'build: echo no luck&& exit 4\nfirmware: a.elf');
    await expect(load({ project: failing })).rejects.toThrow(/status 4\nno luck/);
  });
});

it('takes a board and firmware as bytes, with a sensor and a free pin', async () => {
  const description =
    'format: 1\nname: mine\nextends: nucleo-f411re\nparts: [{ name: T, type: lm75, scl: PB8, sda: PB9 }]';
  const board = await load({ board: Buffer.from(description), firmware: readFileSync(example('thermometer')) });
  board.set('T', 31.5);
  board.setPin('PA0', 1);
  expect([board.board, board.part('T').celsius, board.pin('PA0')]).toEqual(['mine', 31.5, 1]);
});

it('takes firmware in several files, with a raw image at its address', async () => {
  const data = path.join(temporaryFolder({ 'data.bin': Uint8Array.of(1, 2, 3, 4) }), 'data.bin');
  const board = await load({ board: 'sandbox', firmware: [example('blinky'), `${data}@0x40000`] });
  expect([...board.readMemory(0x40000, 5)]).toEqual([1, 2, 3, 4, 0xff]);
});

it('refuses what it cannot load', async () => {
  const firmware = readFileSync(example('hello'));
  await expect(load()).rejects.toThrow('either { firmware } or { project }');
  await expect(load({ firmware: 'missing.elf' })).rejects.toThrow('no such file');
  await expect(load({ firmware, board: 'sandbx' })).rejects.toThrow('did you mean "sandbox"');
  await expect(load({ firmware, engine: 'fast' })).rejects.toThrow('jit or interpreter');
});
