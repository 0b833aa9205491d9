import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseFirmware } from '../../emulator/firmware';
import { littleEndianWords } from '../../emulator/firmware/testing/elf-writer';
import { LineTable } from '../../emulator/firmware/dwarf/line-table';
import type { Inspection } from '../../main/protocol/frame';
import { totalOf } from '../../main/protocol/samples';
import { mainAddress, programs } from '../../main/runner/testing/programs';
import { TestWindow, useFakeHostClock } from '../../main/runner/testing/test-window';
import { buildWithSdk } from '../support/sdk';

useFakeHostClock();

async function build(file: string, flags?: string[]) {
  const source = readFileSync(path.join(import.meta.dirname, file), 'utf8');
  const image = readFileSync(await buildWithSdk(source, 'sandbox', flags));
  const firmware = parseFirmware(image);
  const files = [new LineTable(firmware).at(firmware.symbols.named('main')!.address)!.file];
  const lineOf = (mark: string) => source.split('\n').findIndex((line) => line.includes(`[${mark}]`)) + 1;
  return { image, firmware, lineOf, spot: (mark: string) => ({ kind: 'line', files, line: lineOf(mark) }) as const };
}

let counting: Awaited<ReturnType<typeof build>>;
let bugs: typeof counting;
beforeAll(async () => {
  [counting, bugs] = await Promise.all([build('firmware/counting.c', ['-O0']), build('../faults/firmware/bugs.c')]);
});

const top = ({ debug }: Inspection) => debug.stack[debug.hiddenFrames];
const breakAt = (mark: string, condition = '', id = 1) => ({ id, condition, spot: counting.spot(mark) });
const stoppedAt = (mark: string, condition?: string) =>
  new TestWindow().setTraps({ breakpoints: [breakAt(mark, condition)] }).load(counting.image);
const valueOf = ({ runner }: TestWindow, name: string) => runner.simulation!.inspector.evaluate(name).number;

describe('A breakpoint', () => {
  it('is in force from the first instruction, after a load and after a reset', () => {
    const window = stoppedAt('top');
    const first = window.rest();
    expect([first.debug.stop, top(first).line]).toEqual([{ kind: 'breakpoint', id: 1 }, counting.lineOf('top')]);
    window.request('run.reset', {});
    expect(window.resume().status.cycles).toBe(first.status.cycles);
  });

  it('that comes late for firmware which has just been opened starts it again, once', () => {
    const window = new TestWindow().load(counting.image);
    expect(window.rest().debug.stop?.kind).toBe('fault');
    expect(top(window.setTraps({ breakpoints: [breakAt('top')], opened: true }).rest()).line).toBe(
      counting.lineOf('top'),
    );
    expect(window.console).toBe('');
    expect(window.setTraps({ breakpoints: [breakAt('crash')], opened: true }).runner.running).toBe(false);
  });

  it('moves to the next line with code, or says why it is not set', () => {
    const spot = counting.spot('call');
    const spots = [
      counting.spot('no code'),
      { ...spot, line: 999 },
      { ...spot, line: 1, built: { image: 1, line: spot.line } },
      { ...spot, built: { image: 1 } },
      { ...spot, built: { image: 0 } },
      { kind: 'function', name: 'square' } as const,
      { kind: 'function', name: 'cube' } as const,
    ];
    const window = new TestWindow().load(counting.image);
    window.setTraps({ breakpoints: spots.map((spot, id) => ({ id, spot, condition: '' })) });
    expect(window.rest().debug.traps.map(({ line, problem }) => line ?? problem)).toEqual([
      spot.line,
      expect.stringContaining('no code'),
      spot.line,
      expect.stringContaining('newer than the firmware'),
      spot.line,
      counting.lineOf('square'),
      expect.stringContaining('cube'),
    ]);
  });

  it('stops only when its condition holds, and says what is wrong with a bad one', () => {
    const window = stoppedAt('square', 'side == 4');
    window.rest();
    expect(window.console).toBe('1 5 14 ');
    expect(window.request('debug.checkCondition', { condition: 'side ==' })).toEqual(expect.any(String));
    expect(window.request('debug.checkCondition', { condition: 'side > 1' })).toBeUndefined();
    const { stop } = window.setTraps({ breakpoints: [breakAt('square', 'sied == 6')] }).resume().debug;
    expect(stop).toEqual({ kind: 'breakpoint', id: 1, problem: expect.stringContaining('sied') });
  });
});

it('steps by line, and shows inlined calls and exceptions in the stack', () => {
  const window = stoppedAt('call');
  window.rest();
  const moves = [{ kind: 'into', by: 'line' }, { kind: 'out' }, { kind: 'over', by: 'line' }] as const;
  expect(moves.map((move) => top(window.move(move)).line)).toEqual(
    ['square', 'call', 'inline call'].map(counting.lineOf),
  );
  expect(window.move({ kind: 'to', spot: counting.spot('accumulate') }).debug.stack.slice(0, 2)).toMatchObject([
    { function: 'accumulate', inlined: true },
    { function: 'main', line: counting.lineOf('inline call') },
  ]);
  expect(window.move({ kind: 'to', spot: counting.spot('tick') }).debug.stack.slice(0, 2)).toMatchObject([
    { function: 'SysTick_Handler' },
    { interruptedBy: 'SysTick' },
  ]);
});

it('gives the values on each side of a watched access, forwards and backwards', () => {
  const watch = (expression: string, access: 'write' | 'read' = 'write', condition = '') => ({
    watchpoints: [{ id: 7, expression, access, condition }],
  });
  const window = new TestWindow().setTraps(watch('total', 'write', 'total > 4')).load(counting.image);
  const by = { line: counting.lineOf('accumulate') };
  expect(window.rest().debug.stop).toMatchObject({ kind: 'watchpoint', access: 'write', old: '1', value: '5', by });
  expect(window.resume().debug.stop).toMatchObject({ old: '5', value: '14' });
  window.setTraps(watch('total', 'read'));
  expect(window.resume().debug.stop).toMatchObject({ access: 'read', value: '14' });
  window.setTraps(watch(String(counting.firmware.symbols.named('total')!.address)));
  expect(window.move({ kind: 'reverse' }).debug.stop).toMatchObject({ old: '0x00000005', value: '0x0000000E', by });
  expect(valueOf(window, 'total')).toBe(5);
  expect(window.setTraps(watch('totl')).look().debug.traps[0].problem).toContain('totl');
});

it('watches a local only in its own function, though others use its place on the stack', () => {
  const window = stoppedAt('square');
  window.rest();
  window.setTraps({ watchpoints: [{ id: 1, expression: 'area', access: 'write', condition: '' }] });
  const stops = Array.from({ length: 7 }, () => window.resume().debug.stop!);
  expect(stops.map((stop) => ('value' in stop ? stop.value : stop.kind)).join()).toBe('1,4,9,16,25,36,fault');
});

describe("The firmware's own BKPT", () => {
  const pcAndCount = ({ runner }: TestWindow) => {
    const { cpu } = runner.simulation!.machine.processor.core;
    return [cpu.pc, cpu.r[0]];
  };

  it('stops the run each time, and is passed by Run or a step, also after going back', () => {
    const window = new TestWindow().load(programs.breaking());
    expect(window.rest().debug.stop).toEqual({ kind: 'bkpt' });
    const [, start] = pcAndCount(window);
    window.resume();
    expect(window.resume().debug).toMatchObject({ stop: { kind: 'bkpt' }, faultCount: 0 });
    expect(pcAndCount(window)).toEqual([mainAddress, start + 2]);

    window.move({ kind: 'back', by: 'instruction' });
    expect(pcAndCount(window)).toEqual([mainAddress + 4, start + 2]);
    expect(window.resume().debug).toMatchObject({ stop: { kind: 'bkpt' }, faultCount: 0 });
    expect(window.move({ kind: 'over', by: 'instruction' }).debug.stop).toEqual({ kind: 'stepped' });
    expect(pcAndCount(window)).toEqual([mainAddress + 2, start + 2]);
  });

  it('is a HardFault, as with no probe, when the window does not pause at faults', () => {
    const window = new TestWindow();
    window.request('debug.options', { pauseAtFaults: false, historyMegabytes: 64 });
    window.request('run.speed', { kind: 'instructions', perSecond: 10 });
    window.load(programs.breaking());
    vi.advanceTimersByTime(1000);
    expect(window.runner.running).toBe(true);
    expect(pcAndCount(window)[1]).toBe(0);
    expect(window.runner.simulation!.machine.processor.core.scb.HFSR.DEBUGEVT).toBe(1);
  });
});

describe('Going back', () => {
  /** All that the window shows of the run so far. */
  function everything(window: TestWindow) {
    const { core, status, nvic, clockRates, performance, debug } = window.look();
    const range = { from: 0, to: 1e-3, pixels: 400 };
    return {
      ...{ core, nvic, clockRates, cycles: status.cycles, faults: debug.faultCount },
      charted: totalOf(performance.rows),
      console: window.console,
      parts: window.parts,
      timeline: window.request('timeline.read', range),
      pins: window.request('analyser.read', range),
      profile: window.request('profile.functions', { unrun: false }),
    };
  }

  it('takes every view back, and nothing is doubled on the way forward again', () => {
    const window = stoppedAt('print', 'round == 3');
    window.request('analyser.probe', { pin: 'leds.0', attached: true });
    const { stopwatch } = window.rest();
    const earlier = everything(window);
    window.resume();
    const later = everything(window);
    expect([earlier.console, later.faults]).toEqual(['1 5 ', 1]);
    expect(later.console).toMatch(/^1 5 14 30 55 91 \[HardFault: [^[]*$/);

    expect(window.move({ kind: 'reverse' })).toMatchObject({ debug: { stop: { kind: 'breakpoint' } }, stopwatch });
    expect(everything(window)).toEqual(earlier);
    window.resume();
    expect(everything(window)).toEqual(later);
  });

  it('shows only its progress while it searches, and can be paused', () => {
    // A slow host, on which every look at a clock finds that time has passed.
    let lateMs = 0;
    const hostMs = performance.now.bind(performance);
    const slowClock = () => hostMs() + (lateMs += 5);
    const clocks = [vi.spyOn(Date, 'now'), vi.spyOn(performance, 'now')];
    onTestFinished(() => clocks[0].mockRestore());
    const window = new TestWindow().load(counting.image);
    const { status } = window.rest();
    const shown = window.console;
    for (const clock of clocks) clock.mockImplementation(slowClock);
    window.setTraps({ breakpoints: [breakAt('top')] }).request('run.move', { kind: 'reverse' });
    window.runner.changed();
    while (window.runner.running && window.inspection?.debug.searched === undefined) vi.advanceTimersToNextTimer();
    expect(window.inspection).toMatchObject({ status: { running: true, cycles: status.cycles } });
    expect(window.console).toBe(shown);

    const { scheduler } = window.runner.simulation!.machine.processor;
    while (window.runner.running && scheduler.now >= status.cycles - 100) vi.advanceTimersToNextTimer();
    window.request('run.pause', {});
    expect(window.look().debug).toMatchObject({ stop: { kind: 'went-back' }, searched: undefined });
    window.setTraps({}).resume();
    expect([window.look().status.cycles, window.console]).toEqual([status.cycles, shown]);
  });

  it('goes to a moment, by a line, and no further than power-on', () => {
    const window = stoppedAt('light', 'round == 2');
    const { seconds } = window.rest().status;
    window.resume();
    expect(window.move({ kind: 'back-to', seconds }).debug.stop).toEqual({ kind: 'went-back' });
    expect([valueOf(window, 'total'), window.console]).toEqual([5, '1 ']);
    window.setTraps({}).move({ kind: 'back', by: 'line' });
    expect(valueOf(window, 'total')).toBe(1);
    expect(window.move({ kind: 'reverse' })).toMatchObject({
      status: { cycles: 0 },
      debug: { stop: { kind: 'history-start' }, history: { since: 0, budget: 256 * 2 ** 20 } },
    });
    window.request('debug.options', { pauseAtFaults: true, historyMegabytes: 16 });
    expect(window.look().debug.history.budget).toBe(16 * 2 ** 20);
  });
});

describe('A fault', () => {
  function crash(bug: string, pauseAtFaults = true) {
    const window = new TestWindow();
    window.request('debug.options', { pauseAtFaults, historyMegabytes: 16 });
    const bytes = Uint8Array.from(littleEndianWords(bugs.firmware.symbols.named(bug)!.address | 1));
    window.load(bugs.image).runner.input({ kind: 'memory-write', address: 0x2001_0000, bytes });
    return window;
  }

  it.each([
    ['null_store', 'null-pointer'],
    ['null_call', 'null-pointer'],
    ['wild_load', 'wild-pointer'],
    ['recurse_to_guard', 'stack-overflow'],
    ['fpu_off', 'fpu-disabled'],
    ['unaligned_pair', 'unaligned'],
    ['divide', 'division-by-zero'],
    ['mpu_store', 'mpu-violation'],
    ['bad_return', 'bad-exc-return'],
  ])('in %s pauses the run, which can go back to the instruction to blame', (bug, kind) => {
    const window = crash(bug);
    expect(window.rest().debug.stop?.kind).toBe('fault');
    const [fault] = window.request('debug.faults', {});
    expect(fault.kind).toBe(kind);
    const { core, debug } = window.move({ kind: 'before-fault', fault: 0 });
    expect([core.r[15], debug.faultCount]).toEqual([fault.location.pc, 0]);
    expect(window.resume().debug.stop?.kind).toBe('fault');
    expect(window.request('debug.faults', {})).toEqual([fault]);
  });

  it.each(['fpu_off', 'divide', 'wild_load'])(
    'in %s is undone by one step back, whether or not it took time',
    (bug) => {
      const window = crash(bug);
      window.rest();
      const [fault] = window.request('debug.faults', {});
      const { core, debug } = window.move({ kind: 'back', by: 'instruction' });
      expect([core.r[15], debug.faultCount]).toEqual([fault.location.pc, 0]);
      expect(window.move({ kind: 'back', by: 'instruction' }).core.r[15]).toBeLessThan(fault.location.pc);
    },
  );

  it.each(['even_vector', 'raise_irq2'])('in %s can go back to before the interrupt', (bug) => {
    const window = crash(bug);
    window.rest();
    const before = window.move({ kind: 'before-fault', fault: 0 });
    expect([top(before).function, before.core.mode, before.debug.faultCount]).toEqual(['raise_irq2', 'thread', 0]);
  });

  it('does not pause if told not to, and a lockup can be left backwards', () => {
    const window = crash('fault_in_hard_fault', false);
    expect(window.rest()).toMatchObject({ status: { condition: { kind: 'lockup' } }, debug: { faultCount: 2 } });
    const before = window.move({ kind: 'before-fault', fault: 0 });
    expect([top(before).line, before.status.condition.kind]).toEqual([bugs.lineOf('divide'), 'executing']);
  });

  it('that locks the core up pauses once, and then time can pass', () => {
    const window = crash('recurse');
    window.rest();
    expect(window.resume().debug.stop).toMatchObject({ kind: 'fault', outcome: 'lockup' });
    window.request('run.start', {});
    expect(window.look().status).toMatchObject({ running: true, condition: { kind: 'lockup' } });
  });
});
