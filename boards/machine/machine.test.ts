import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { type Firmware, parseFirmware } from '../../emulator/firmware';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import type { Engine } from '../../emulator/options';
import { describeWith } from '../../tests/support/describe-with';
import { buildWithGcc } from '../../tests/support/gcc';
import { boardFrom } from '../testing/board-text';
import { Machine, type MachineInput } from './machine';

/** The sandbox, with as much RAM as the test linker script assumes. */
const board = boardFrom('extends: sandbox\nmemory: [{ name: sram, size: 4M }]');

function boot(firmware: Firmware, engine: Engine = 'interpreter') {
  const seen = { output: '', warnings: [] as string[] };
  const machine = new Machine({
    board,
    engine,
    onConsole: (bytes) => (seen.output += Buffer.from(bytes).toString()),
    onWarning: (text) => seen.warnings.push(text),
  });
  machine.load(firmware);
  return { machine, seen };
}

const typed = (text: string): MachineInput => ({ kind: 'console', bytes: Buffer.from(text) });
const build = async (source: string) => parseFirmware(readFileSync(await buildWithGcc({ 'main.c': source })));

function runTo(machine: Machine, cycle: number): void {
  while (machine.processor.counters().cycles < cycle) {
    const { reason } = machine.run(cycle);
    if (reason === 'asleep') machine.idle(cycle);
    else expect(reason).toBe('limit');
  }
}

describe('loading', () => {
  const BRANCH_TO_SELF = 0xe7fe;
  const vectors = { address: 0, bytes: littleEndianWords(0x2000_1000, 9, BRANCH_TO_SELF) };

  it('starts from the reset vector, and restores what was loaded into RAM at a reset', () => {
    const { machine } = boot(parseFirmware(writeElf({ segments: [vectors, { address: 0x2000_0000, bytes: [42] }] })));
    const { bus } = machine.processor;
    expect([machine.processor.pc, bus.peek(0x2000_0000, 1)]).toEqual([8, 42]);
    bus.write(0x2000_0000, 2, 0x0707);
    machine.input({ kind: 'reset' });
    expect(bus.peek(0x2000_0000, 2)).toBe(0x072a);
  });

  it('gives the address of a segment that has no memory', () => {
    const firmware = parseFirmware(writeElf({ segments: [vectors, { address: 0x9000_0000, bytes: [1] }] }));
    expect(() => boot(firmware)).toThrow(/bytes at 0x90000000, where test has no memory/);
  });

  it('refuses, and does not log, an input for a part that takes none', () => {
    const { machine } = boot(parseFirmware(writeElf({ segments: [vectors] })));
    expect(() => machine.input({ kind: 'part', name: 'LED0', value: 1 })).toThrow(/no button, switch or knob named/);
    expect(() => machine.input({ kind: 'part', name: 'KNOB', value: NaN })).toThrow(/from 0 to 1/);
    expect(machine.inputs).toEqual([]);
  });
});

describeWith(['gcc'], 'console input by semihosting', () => {
  it('is not swallowed by the UART, waits for more, and ends', async () => {
    const { machine, seen } = boot(
      await build(`
        #include <stdio.h>
        int main(void) {
          int count = 0;
          for (int letter; (letter = getchar()) != EOF; count++) putchar(letter);
          return count;
        }`),
    );
    machine.input(typed('one\ntwo\n'));
    expect(machine.run(1e7)).toEqual({ reason: 'input' });
    machine.input(typed('three'));
    machine.input({ kind: 'console-end' });
    expect([machine.run(1e7), seen.output]).toEqual([{ reason: 'exit', exitCode: 13 }, 'one\ntwo\nthree']);
  });
});

describeWith(['gcc'], 'replay', () => {
  /** Works for a while after each interrupt, folding the exact cycle of everything into a hash, and then sleeps. */
  const SOURCE = `
    #include "mps2.h"
    #define SANDBOX(block, word) REGISTER(0x400B0000 + 0x1000 * (block) + 4 * (word))
    enum { LEDS = 1, BUTTONS = 2, TIMER = 4, STOPWATCH = 5, UART = 8, ADC = 9 };
    static volatile uint32_t hash;
    static void note(uint32_t value) { hash = hash * 31 + value + SANDBOX(STOPWATCH, 2); }
    void IRQ0_Handler(void) { SANDBOX(BUTTONS, 3) = 15; note(SANDBOX(BUTTONS, 0)); SANDBOX(TIMER, 0) = 7; }
    void IRQ2_Handler(void) { SANDBOX(TIMER, 3) = 1; SANDBOX(ADC, 0) = 1; note(SANDBOX(ADC, 2)); }
    void IRQ6_Handler(void) { note(SANDBOX(UART, 0)); }
    void IRQ10_Handler(void) { note(10); }
    int main(void) {
      SANDBOX(BUTTONS, 1) = SANDBOX(BUTTONS, 2) = 15;
      SANDBOX(STOPWATCH, 1) = 1009;
      SANDBOX(STOPWATCH, 0) = SANDBOX(UART, 2) = 1;
      SANDBOX(TIMER, 1) = 1500;
      NVIC_ISER = ~0u;
      for (;;) {
        uint32_t value = hash;
        __asm volatile("movs r1, #200; 1: cmp %0, r1; it hi; lsrhi %0, #1; adds %0, #3; subs r1, #1; bne 1b"
                       : "+l"(value) : : "r1", "cc");
        SANDBOX(LEDS, 0) = value;
        __asm volatile("wfi");
      }
    }`;
  let firmware: Firmware;
  beforeAll(async () => void (firmware = await build(SOURCE)));

  const input = fc.oneof<fc.Arbitrary<MachineInput>[]>(
    fc.nat(1).map((value) => ({ kind: 'part', name: 'BTN1', value })),
    fc.nat(10).map((tenths) => ({ kind: 'part', name: 'KNOB', value: tenths / 10 })),
    fc.string({ maxLength: 3 }).map(typed),
    fc.constantFrom<MachineInput[]>(
      { kind: 'reset' },
      { kind: 'core', edit: { kind: 'exception-pending', number: 26, pending: true } },
      { kind: 'core', edit: { kind: 'exception-priority', number: 18, priority: 0x80 } },
    ),
  );
  const script = fc.array(fc.record({ wait: fc.nat(3000), steps: fc.nat(4), input }), { minLength: 1, maxLength: 12 });

  /** Memory and pixels are left out only because comparing megabytes is slow; the hash stands for them. */
  function fingerprint(machine: Machine) {
    const { processor } = machine;
    const hash = processor.bus.peek(firmware.symbols.named('hash')?.address ?? NaN, 4);
    const state = [...machine.snapshot().state].filter(([name]) => !/^memory\.|\.pixels$/.test(name));
    return { counters: processor.counters(), pc: processor.pc, hash, state, inputs: machine.inputs };
  }

  it.each(['interpreter', 'jit'] as const)('reaches the same state on the %s, in any stride', (engine) => {
    const { machine } = boot(firmware, engine);
    runTo(machine, 5000);
    const start = machine.snapshot();
    fc.assert(
      fc.property(script, fc.constantFrom<('steps' | number)[]>('steps', 97, 1e6), (moves, stride) => {
        machine.restore(start);
        for (const { wait, steps, input } of moves) {
          machine.input(input);
          runTo(machine, machine.processor.counters().cycles + wait);
          for (let step = 0; step < steps; step++) machine.step();
        }
        const last = machine.processor.counters().cycles;
        runTo(machine, last + 5000);
        const expected = fingerprint(machine);

        machine.restore(start);
        for (let strides = 0; machine.inputs.length < moves.length; strides++) {
          if (strides > 100_000) throw new Error('The replay makes no progress');
          if (stride === 'steps') machine.step();
          else runTo(machine, Math.min(machine.processor.counters().cycles + stride, last + 1));
        }
        runTo(machine, last + 5000);
        expect(fingerprint(machine)).toEqual(expected);
      }),
      { seed: 1, numRuns: 40, endOnFailure: true },
    );
  });

  it('keeps to itself the inputs of a copy that is made from its snapshot', () => {
    const [{ machine }, { machine: copy }] = [boot(firmware), boot(firmware)];
    copy.restore(machine.snapshot());
    copy.input({ kind: 'part', name: 'BTN0', value: 1 });
    runTo(machine, 1000);
    expect(machine.watchParts()()).toMatchObject({ BTN0: { pressed: false } });
  });

  it('drops the old future when a new input comes, though a snapshot of it still works', () => {
    const { machine } = boot(firmware);
    const start = machine.snapshot();
    runTo(machine, 20_000);
    machine.input({ kind: 'part', name: 'BTN0', value: 1 });
    const oldFuture = machine.snapshot();
    machine.restore(start);
    machine.input({ kind: 'part', name: 'BTN1', value: 1 });
    runTo(machine, 40_000);
    const look = machine.watchParts();
    expect(look()).toMatchObject({ BTN0: { pressed: false }, BTN1: { pressed: true } });
    machine.restore(oldFuture);
    expect(look()).toMatchObject({ BTN0: { pressed: true }, BTN1: { pressed: false } });
    expect(machine.inputs).toMatchObject([{ cycles: 20_000, input: { name: 'BTN0' } }]);
  });
});
