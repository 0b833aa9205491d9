import { describe, expect, it } from 'vitest';
import { parseFirmware } from '../../emulator/firmware';
import { littleEndianWords, writeElf } from '../../emulator/firmware/testing/elf-writer';
import { builtInBoard } from '../loader/built-in';
import { Machine } from './machine';

const FLASH = 0x0800_0000;
const [HANDLER, MAIN] = [0x100, 0x104];
const [NOP, LOOP, LOOP_OF_TWO, CPSID, UDF] = [0xbf00, 0xe7fe, 0xe7fd, 0xb672, 0xde00];

/** Runs two instructions, with every exception going to an empty loop. */
function run([first, second]: number[], base = FLASH) {
  const vectors = [0x2001_0000, base + MAIN + 1, ...Array<number>(HANDLER / 4 - 2).fill(base + HANDLER + 1)];
  const bytes = littleEndianWords(...vectors, NOP + LOOP_OF_TWO * 0x10000, first + second * 0x10000);
  const warnings: string[] = [];
  const board = builtInBoard('nucleo-f401re');
  const machine = new Machine({ board, engine: 'jit', onConsole() {}, onWarning: (text) => warnings.push(text) });
  machine.load(parseFirmware(writeElf({ segments: [{ address: base, bytes }] })));
  for (let cycle = 100; cycle < 108; cycle++) machine.run(cycle);
  return { machine, warnings };
}

describe('an empty loop', () => {
  it('is reported with the fault that led to it', () => {
    expect(run([UDF, LOOP]).warnings).toEqual([
      expect.stringMatching(/at 0x08000100, in the handler of HardFault, after an undefined instruction .* 0x08000104/),
    ]);
  });

  it('is reported if interrupts are masked', () => {
    expect(run([CPSID, LOOP]).warnings).toEqual([expect.stringContaining('0x08000106, with interrupts masked')]);
  });

  it('may wait for interrupts, and one that has no handler is named', () => {
    const { machine, warnings } = run([NOP, LOOP]);
    expect(warnings).toEqual([]);
    for (const address of [0xe000_e100, 0xe000_e200]) {
      machine.input({ kind: 'bus-write', address, size: 4, value: 1 << 28 });
    }
    machine.run(200);
    expect(warnings).toEqual([expect.stringContaining('in the handler of IRQ 28 (TIM2)')]);
  });
});

it.each([0x0800_8000, 0x2000_0000])('starts an image at %d that has no boot loader, after every reset', (base) => {
  const { machine, warnings } = run([NOP, LOOP], base);
  expect([machine.processor.pc, warnings]).toEqual([base + MAIN + 2, [expect.stringContaining('is blank')]]);
  machine.input({ kind: 'reset' });
  expect([machine.processor.pc, machine.processor.bus.peek(0xe000_ed08, 4)]).toEqual([base + MAIN, base]);
});
