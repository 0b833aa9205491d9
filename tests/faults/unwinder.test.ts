import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { builtInBoard, Machine } from '../../boards';
import { disassemble } from '../../emulator/debugger/listing';
import { type StackFrame, Unwinder } from '../../emulator/debugger/unwind/unwinder';
import { type Firmware, parseFirmware } from '../../emulator/firmware';
import { ByteReader } from '../../emulator/firmware/byte-reader';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';
import { buildWithSdk } from '../support/sdk';

const source = readFileSync(path.join(import.meta.dirname, 'firmware/calls.c'), 'utf8');
const [SP, LR] = [13, 14];
const MOST_STEPS = 100_000;

/** What a frame must be, known from having watched its call or its interruption. */
interface Watched {
  pc: number;
  /** R4 to R11. */
  kept: (number | undefined)[];
  interruptedBy?: number;
}

const summary = ({ pc, registers, interruptedBy }: StackFrame): Watched => ({
  pc,
  kept: registers.slice(4, 12),
  interruptedBy,
});

function boot(firmware: Firmware): Machine {
  const machine = new Machine({
    board: builtInBoard('mps2-an386'),
    engine: 'interpreter',
    onConsole() {},
    onWarning() {},
  });
  machine.load(firmware);
  while (machine.processor.pc !== firmware.symbols.named('main')?.address) machine.step();
  return machine;
}

/** Steps through `main`, and before each step gives the callers of the running function, innermost first. */
function* watch(machine: Machine, firmware: Firmware): Generator<Watched[]> {
  const { processor } = machine;
  const { cpu } = processor.core;
  const stack: Watched[] = [];
  for (let steps = 0; processor.pc !== firmware.symbols.named('finished')?.address; steps++) {
    expect(steps).toBeLessThan(MOST_STEPS);
    yield stack;
    const { pc, ipsr } = cpu;
    const kept = Array.from(cpu.r.subarray(4, 12), (value) => value >>> 0);
    const [{ mnemonic, halfwords }] = disassemble(processor, pc, 1);
    machine.step();
    const caller = stack.at(0);
    if (cpu.ipsr === ipsr) {
      if (/^blx?$/.test(mnemonic)) stack.unshift({ pc: pc + 2 * halfwords.length, kept });
      else if (cpu.pc === caller?.pc && caller.interruptedBy === undefined && /^(bx|pop|ldr|ldm)/.test(mnemonic))
        stack.shift();
    } else if (ipsr === 0 || processor.core.nvic.isActive(ipsr)) {
      stack.unshift({ pc, kept, interruptedBy: cpu.ipsr });
    } else if (cpu.pc === caller?.pc) {
      stack.shift();
    } else {
      stack[0] = { ...stack[0], interruptedBy: cpu.ipsr };
    }
  }
}

/** The callers up to `main`, or up to the naked function that changes stacks and so cannot be unwound. */
function untilStackChange(stack: Watched[], firmware: Firmware): Watched[] {
  const last = stack.findIndex(({ pc }) => firmware.symbols.describe(pc - 2)?.startsWith('on_process_stack'));
  return last < 0 ? stack : stack.slice(0, last + 1);
}

function expectEveryStepUnwinds(firmware: Firmware): void {
  const machine = boot(firmware);
  const { core } = machine.processor;
  const unwinder = new Unwinder(core, firmware);
  const excReturns = new Set<number>();
  for (const stack of watch(machine, firmware)) {
    if (firmware.symbols.describe(core.cpu.pc)?.startsWith('on_process_stack')) continue;
    if (core.cpu.r[LR] >> 8 === -1) excReturns.add(core.cpu.r[LR] & 0xff);
    const expected = untilStackChange(stack, firmware);
    const found = [...unwinder.frames()].slice(1, expected.length + 1).map(summary);
    if (JSON.stringify(found) !== JSON.stringify(expected)) {
      expect(found, `at ${firmware.symbols.describe(core.cpu.pc)}`).toEqual(expected);
    }
  }
  // Handler mode, and Thread mode on each stack, with and without FP state.
  expect([...excReturns]).toEqual(expect.arrayContaining([0xf1, 0xe1, 0xf9, 0xe9, 0xfd, 0xed]));
}

const read = (elf: string) => parseFirmware(readFileSync(elf));

describeWith(['gcc'], "The unwinder, on GCC's code", () => {
  it.each(['-O0', '-O2'])('finds every caller at every instruction at %s', async (optimization) => {
    expectEveryStepUnwinds(read(await buildWithGcc({ 'main.c': source }, { optimization })));
  });
});

describe("The unwinder, on Clang's code", () => {
  let firmware: Firmware;
  beforeAll(async () => {
    firmware = read(await buildWithSdk(source, 'mps2-an386'));
  });

  function stoppedIn(name: string): Machine {
    const machine = boot(firmware);
    machine.processor.bus.write(0xe000_e010, 4, 0);
    while (machine.processor.pc !== firmware.symbols.named(name)?.address || machine.processor.core.cpu.ipsr)
      machine.step();
    return machine;
  }

  const withFrames = (bytes: Uint8Array) => ({
    ...firmware,
    debugSections: new Map([['.debug_frame', new ByteReader(bytes, false)]]),
  });
  const names = (frames: StackFrame[]) => frames.map(({ site }) => firmware.symbols.containing(site)?.name);
  const CALLS = ['sum', 'nested', 'nested', 'nested', 'nested', 'work', 'task', 'main', 'Reset_Handler'];

  it('finds every caller at every instruction at -O2', () => expectEveryStepUnwinds(firmware));

  it('finds every caller at every instruction at -O0', async () => {
    expectEveryStepUnwinds(read(await buildWithSdk(source, 'mps2-an386', ['-O0'])));
  });

  it('guesses from LR and from prologues without call frame information, and says so', () => {
    const { core } = stoppedIn('sum').processor;
    const frames = [...new Unwinder(core, withFrames(new Uint8Array())).frames()];
    expect(names(frames)).toEqual(CALLS);
    expect(frames.map(({ guessed }) => guessed)).toEqual(CALLS.map((_, depth) => depth > 0));
  });

  it('ends at a smashed part of the stack', () => {
    const { core, bus } = stoppedIn('sum').processor;
    const unwinder = new Unwinder(core, firmware);
    const sp = [...unwinder.frames()][2].registers[SP] ?? NaN;
    for (const fill of [0x00, 0x41, 0xff]) {
      bus.load(sp, new Uint8Array(64).fill(fill));
      expect(names([...unwinder.frames()])).toEqual(CALLS.slice(0, 3));
    }
  });

  it('ends, whichever byte of the call frame information is damaged', () => {
    const { core } = stoppedIn('sum').processor;
    const bytes = firmware.debugSections.get('.debug_frame')?.bytes.subarray(0, 1024) ?? new Uint8Array();
    expect(bytes.length).toBeGreaterThan(100);
    for (let offset = 0; offset < bytes.length; offset++) {
      for (const damage of [0x00, 0x0b, 0xff]) {
        const damaged = Uint8Array.from(bytes).fill(damage, offset, offset + 1);
        expect(names([...new Unwinder(core, withFrames(damaged)).frames()])[0]).toBe('sum');
      }
    }
  });
});
