import { expect, it } from 'vitest';
import { builtInBoard, Machine } from '../../boards';
import { explainFaults } from '../../emulator/debugger/faults/fault-explainer';
import { parseFirmware } from '../../emulator/firmware';
import type { Engine } from '../../emulator/options';
import { Random } from '../peers/instructions/random';

const FIRST_SEED = Number(process.env.TAILCHAIN_SEED ?? 1);
const SEEDS = 2 * Number(process.env.TAILCHAIN_ROUNDS ?? 1);
const [VECTORS, SIZE, STACK] = [0x200, 0x1000, 0x2000_8000];
const BURSTS = 60;
const BURST_CYCLES = 4000;

/** Steps over the instruction that faulted, so that the bytes run on and their loops grow hot. */
const SKIPPER = [0x9806, 0x3002, 0xf3c0, 0x000b, 0xf440, 0x7000, 0x9006, 0xf04f, 0x7080, 0x9007, 0x4770];

/** Random bytes after a vector table that leads into them. */
function imageFrom(random: Random): Uint8Array {
  const halves = Uint16Array.from({ length: SIZE / 2 }, () => random.below(0x1_0000));
  const words = new Uint32Array(halves.buffer);
  for (let vector = 0; vector < VECTORS / 4; vector++) words[vector] = somewhere(random) + 1;
  halves.set(SKIPPER, (VECTORS - 32) / 2);
  words.fill(VECTORS - 32 + 1, 3, 7)[0] = STACK;
  return new Uint8Array(halves.buffer);
}

const somewhere = (random: Random) => VECTORS + 2 * random.below((SIZE - VECTORS) / 2);

/** Runs in bursts, each from a random place with registers that point at the board's devices. Gives what each left. */
function run(boardName: string, seed: number, engine: Engine): string[] {
  const random = new Random(seed);
  const board = builtInBoard(boardName);
  const firmware = parseFirmware(imageFrom(random));
  const machine = new Machine({ board, engine, onConsole() {}, onWarning() {} });
  explainFaults(machine, firmware, () => {});
  machine.load(firmware);
  machine.input({ kind: 'console-end' });
  const { processor } = machine;
  const { cpu } = processor.core;
  const device = () => random.pick(board.peripherals).base + 4 * random.below(16);
  const value = () => random.pick([device, device, () => STACK - random.below(0x1000), () => random.word()])();

  return Array.from({ length: BURSTS }, () => {
    // On an STM32, these are the clock gates.
    const rcc = board.peripherals.find(({ name }) => name === 'RCC');
    if (rcc) for (const offset of [0x30, 0x40, 0x44]) processor.bus.write(rcc.base + offset, 4, -1);
    for (let index = 0; index < 13; index++) cpu.r[index] = value();
    processor.edit({ kind: 'core-register', index: 15, value: somewhere(random) });
    const stop = machine.run(processor.scheduler.now + BURST_CYCLES);
    const state = JSON.stringify([stop, processor.counters(), cpu.pc, cpu.xpsr, [...cpu.r]]);
    if (stop.reason !== 'limit' || random.oneIn(2)) machine.input({ kind: 'reset' });
    return state;
  });
}

const cases = ['sandbox', 'stm32f4-discovery'].flatMap((board) =>
  Array.from({ length: SEEDS }, (_, index) => [board, FIRST_SEED + index] as const),
);

it.each(cases)('random bytes on %s neither throw nor hang, and do the same on each engine (seed %i)', (board, seed) => {
  expect(run(board, seed, 'jit')).toEqual(run(board, seed, 'interpreter'));
});
