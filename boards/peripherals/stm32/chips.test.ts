import { describe, expect, it } from 'vitest';
import { parseFirmware } from '../../../emulator/firmware';
import { littleEndianWords, writeElf } from '../../../emulator/firmware/testing/elf-writer';
import type { Engine } from '../../../emulator/options';
import { builtInBoard, builtInBoards } from '../../loader/built-in';
import { Machine } from '../../machine/machine';
import { boardFrom } from '../../testing/board-text';
import { busMaster } from '../../wiring/bus-master';
import { SystemBench } from './testing/system-bench';

const FLASH = 0x0800_0000;
const SRAM = 0x2000_0000;
const CCM = 0x1000_0000;
const SCR = 0xe000_ed10;
const GLOBAL_FUNCTION = 0x12;
const CFSR = 0xe000_ed28;

const names = new SystemBench();
const at = (register: string) => names.addressOf(register);

const Thumb = {
  wfe: 0xbf20,
  wfi: 0xbf30,
  stay: 0xe7fe,
  branchToR0: 0x4700,
  loadFromR0: 0x6801,
  back: 0xe7fd,
  countInR4: 0x3401,
};

/** A Discovery whose `main` makes each store in turn, loads R0 and goes on with the Thumb instructions `rest`. */
function running(engine: Engine, stores: [address: number, value: number][], r0: number, rest: number[]) {
  const [main, table] = [FLASH + 0x10, 0x100];
  // ADR R2, table; for each store LDM R2!, {R0, R1} and STR R1, [R0]; then LDR R0, [R2].
  const code = [0xa200 | ((table - 0x14) >> 2), ...stores.flatMap(() => [0xca03, 0x6001]), 0x6810, ...rest, Thumb.stay];
  const bytes = new Uint8Array(0x200);
  const hardFault = main + 2 * (code.length - 1);
  bytes.set(littleEndianWords(SRAM + 0x1000, main + 1, 0, hardFault + 1));
  bytes.set(new Uint8Array(Uint16Array.from(code).buffer), main - FLASH);
  bytes.set(littleEndianWords(...stores.flat(), r0), table);
  const warnings: string[] = [];
  const machine = new Machine({ board: names.board, engine, onConsole() {}, onWarning: (text) => warnings.push(text) });
  const symbols = [{ name: 'main', value: main + 1, size: 2 * code.length, info: GLOBAL_FUNCTION }];
  machine.load(parseFirmware(writeElf({ segments: [{ address: FLASH, bytes }], symbols })));
  return { machine, warnings, ...machine.processor };
}

it('lists boards, and not their chips', () => {
  expect(builtInBoards().map(({ name }) => name)).toEqual([
    'sandbox',
    'mps2-an386',
    'nucleo-f401re',
    'nucleo-f411re',
    'stm32f4-discovery',
  ]);
});

it.each([
  ['nucleo-f401re', 0x433, 512],
  ['nucleo-f411re', 0x431, 512],
  ['stm32f4-discovery', 0x413, 1024],
])('%s has its ID and flash size, no loose wire and no event at rest', (board, id, kib) => {
  const chip = new SystemBench(builtInBoard(board));
  expect([chip.get('DBGMCU.IDCODE.DEV_ID'), chip.read(0x1fff_7a22, 2)]).toEqual([id, kib]);
  expect([chip.assembly.wiring.looseEnds(), chip.quiet, chip.warnings]).toEqual([[], true, []]);
});

it.each([
  ['{ name: mine, model: stm32f407-dbgmcu, base: 0xE0043000 }', /private peripheral bus/],
  ['{ name: DBGMCU, model: cmsdk-uart }', /private peripheral bus/],
  ['{ name: RCC, options: { hseCrystl: 25MHz } }', /4:\d+: RCC: .*did you mean "hseCrystal"/],
  ['{ name: RCC, pins: { MCO1: AF0 PK8 } }', /RCC: there is no peripheral "GPIOK"/],
  ['{ name: CRC, clock: APB3.1 }', /CRC.clock should be a bus and its gate/],
])('refuses %s', (entry, message) => {
  expect(() => boardFrom(`extends: stm32f407vg\nperipherals: [${entry}]`)).toThrow(message);
});

it('keeps DMA out of CCM and the core', () => {
  const { read } = busMaster(new SystemBench().bus);
  expect([SRAM, CCM, 0xe004_2000].map((address) => read(address, 4))).toEqual([0, undefined, undefined]);
});

describe.each(['interpreter', 'jit'] as const)('on the %s', (engine) => {
  it('names the code that touches an unmodelled block, waits on one, or writes with a clock off', () => {
    const { machine, warnings } = running(engine, [[at('GPIOD.ODR'), 1]], 0x4000_6404, [Thumb.loadFromR0, Thumb.back]);
    machine.run(100_000);
    expect(warnings).toEqual([
      expect.stringMatching(/^GPIOD: a write was lost.*At main\+0x4 \(0x08000014\)$/),
      expect.stringMatching(/^CAN1 .* is not modelled.*At main\+0x8 \(0x08000018\)$/),
      expect.stringMatching(/^CAN1: the firmware seems to be waiting on 0x40006404.*At main\+0x8 /),
    ]);
  });

  it('faults on code in CCM', () => {
    const { machine, bus } = running(engine, [[CCM, Thumb.stay]], CCM + 1, [Thumb.branchToR0]);
    machine.run(1000);
    expect([bus.peek(CCM, 2), bus.peek(CFSR, 4)]).toEqual([Thumb.stay, 1 << 8]);
  });

  it('runs SRAM at 0 after a remap, and flash again after a restore or a reset', () => {
    const stores: [number, number][] = [
      [SRAM, Thumb.countInR4 + Thumb.back * 2 ** 16],
      [at('RCC.APB2ENR'), 1 << 14],
      [at('SYSCFG.MEMRMP'), 3],
    ];
    const { machine, core, bus } = running(engine, stores, 1, [Thumb.branchToR0]);
    const start = machine.snapshot();
    machine.run(5000);
    expect(core.cpu.r[4]).toBeGreaterThan(500);
    const remapped = machine.snapshot();
    machine.restore(start);
    expect(bus.peek(0, 4)).toBe(SRAM + 0x1000);
    machine.restore(remapped);
    expect(bus.peek(0, 2)).toBe(Thumb.countInR4);
    machine.input({ kind: 'reset' });
    expect(core.cpu.pc).toBe(FLASH + 0x10);
  });

  it('leaves stop mode for an EXTI event', () => {
    const { machine, core } = running(
      engine,
      [
        [at('EXTI.EMR'), 1],
        [at('EXTI.RTSR'), 1],
        [SCR, 4],
      ],
      0,
      [Thumb.wfe, Thumb.countInR4],
    );
    expect([machine.run(10_000), core.cpu.r[4]]).toEqual([{ reason: 'asleep' }, 0]);
    machine.input({ kind: 'part', name: 'B1', value: 1 });
    machine.run(10_000);
    expect(core.cpu.r[4]).toBe(1);
  });

  it('restarts from standby, and replays that alike', () => {
    const stores: [number, number][] = [
      [at('RCC.APB1ENR'), 1 << 28],
      [at('PWR.CSR'), 1 << 8],
      [at('PWR.CR'), 6],
      [SCR, 4],
    ];
    const { machine, core, scheduler } = running(engine, stores, 0, [Thumb.wfi, Thumb.countInR4]);
    const start = machine.snapshot();
    expect([machine.run(10_000), core.cpu.sleep]).toEqual([{ reason: 'asleep' }, 'held']);
    const instructions = machine.processor.counters().instructions;
    machine.input({ kind: 'part', name: 'B1', value: 1 });
    machine.run(100_000);
    expect([machine.processor.counters().instructions, core.cpu.r[4]]).toEqual([2 * instructions, 0]);
    const end = machine.snapshot().state;
    const { now } = scheduler;
    machine.restore(start);
    machine.run(now + 1);
    expect(machine.snapshot().state).toEqual(end);
  });

  it('stalls while flash is programmed', () => {
    const keys = [0x4567_0123, 0xcdef_89ab].map((key): [number, number] => [at('FLASH.KEYR'), key]);
    const { machine, core, bus } = running(engine, [...keys, [at('FLASH.CR'), 0x201], [FLASH + 0x4000, 7]], 0, [
      Thumb.countInR4,
    ]);
    machine.run(16 * 16);
    expect([bus.peek(FLASH + 0x4000, 4), core.cpu.r[4]]).toEqual([7, 0]);
    machine.run(20 * 16);
    expect(core.cpu.r[4]).toBe(1);
  });

  it('keeps a limit in seconds when the clock slows down', () => {
    const { machine, clocks, bus } = running(engine, [[at('RCC.CFGR'), 0xb0]], 0, []);
    machine.run(Infinity, 0.01);
    expect([clocks.core.hz, bus.peek(0xe000_e01c, 4)]).toEqual([1e6, 0x4000_493e]);
    expect(clocks.seconds).toBeCloseTo(0.01, 5);
  });
});
