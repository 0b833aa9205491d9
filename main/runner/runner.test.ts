import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { builtInBoard } from '../../boards';
import type { Frame, Inspection } from '../protocol/frame';
import { intervalsOf, totalOf } from '../protocol/samples';
import { Runner } from './runner';
import { mainAddress, programs } from './testing/programs';

const firstIrq = 16;
let runner: Runner;
let frames: Frame[];
let drawing: boolean;

// The host's clock is fake, so that pacing is tested exactly, and on any machine.
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate', 'performance'] });
  frames = [];
  drawing = true;
  runner = new Runner((frame) => {
    frames.push(frame);
    if (drawing) setTimeout(() => runner.requestFrame(), 16);
  });
  runner.requestFrame();
});
afterEach(() => vi.useRealTimers());

const wait = (ms: number) => void vi.advanceTimersByTime(ms);
const load = (image: Uint8Array) => runner.load({ board: builtInBoard('sandbox'), image });
const printed = () => frames.map((frame) => new TextDecoder().decode(frame.console?.bytes)).join('');

function look(): Inspection {
  wait(50);
  return frames.findLast((frame) => frame.inspection)!.inspection!;
}

describe('pacing', () => {
  it.each([0.1, 1e-3, 1e-5])('holds a ratio of %f', (ratio) => {
    runner.setSpeed({ kind: 'ratio', ratio });
    load(programs.counter());
    wait(1000);
    runner.pause();
    expect(look().status.seconds / ratio).toBeCloseTo(1, 1);
  });

  it('goes one instruction at a time in slow motion', () => {
    runner.setSpeed({ kind: 'instructions', perSecond: 2 });
    load(programs.counter());
    wait(3100);
    expect(totalOf(look().performance.rows).instructions).toBe(6);
  });

  it('does next to nothing in an endless sleep, yet wakes at the right time', () => {
    load(programs.sleeper());
    wait(60_000);
    expect(look().status.condition.kind).toBe('asleep');
    expect(frames.length).toBeLessThan(70);

    runner.handle('core.edit', { kind: 'exception-pending', number: 14, pending: true });
    wait(10);
    runner.pause();
    const { core, status } = look();
    expect(core.r[0]).toBe(1);
    expect(status.seconds).toBeCloseTo(60.06, 1);
  });

  it('sets no timer while paused', () => {
    load(programs.counter());
    runner.pause();
    wait(1000);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('frames', () => {
  it('sends none that was not asked for, and bounds a flood meanwhile', () => {
    drawing = false;
    runner.setSpeed({ kind: 'ratio', ratio: 0.01 });
    load(programs.flood());
    wait(1000);
    expect(frames).toHaveLength(1);
    runner.requestFrame();
    expect(frames).toHaveLength(2);
    expect(frames[1].console?.bytes.length).toBe(32 * 1024);
    expect(frames[1].console?.skipped).toBeGreaterThan(0);
  });

  it('tells a new window everything again', () => {
    load(programs.print('once'));
    wait(100);
    frames = [];
    runner.attach();
    runner.requestFrame();
    wait(50);
    expect(printed()).toBe('once');
    expect(frames[0].parts).toMatchObject({ LED0: { brightness: 0 }, KNOB: { position: 0.5 } });
  });

  it('samples a short run finely', () => {
    runner.setSpeed({ kind: 'ratio', ratio: 1e-3 });
    load(programs.counter());
    wait(200);
    expect(intervalsOf(look().performance.rows).length).toBeGreaterThan(50);
  });
});

describe('run control', () => {
  it('stops at an exit, and Run starts afresh', () => {
    load(programs.exit(3));
    expect(look().status).toMatchObject({ running: false, condition: { kind: 'exited', exitCode: 3 } });
    runner.start();
    wait(50);
    expect(frames.at(-1)?.run).toBe(2);
  });

  it('stops at a lockup, and Run lets time pass', () => {
    runner.setOptions({ pauseAtFaults: false, historyMegabytes: 16 });
    runner.setSpeed({ kind: 'ratio', ratio: 0.01 });
    load(programs.lockup());
    const { status } = look();
    expect(status).toMatchObject({ running: false, condition: { kind: 'lockup' } });
    runner.start();
    wait(500);
    expect(look().status).toMatchObject({ running: true, condition: { kind: 'lockup' } });
    expect(look().status.cycles).toBeGreaterThan(status.cycles);
  });

  it('sends each explanation of a fault to the window once', () => {
    runner.setOptions({ pauseAtFaults: false, historyMegabytes: 16 });
    load(programs.lockup());
    wait(500);
    const headlines = frames.flatMap(({ faultLines }) => faultLines).filter((line) => !line.startsWith(' '));
    expect(headlines).toEqual([expect.stringMatching(/^HardFault: .*UNDEFINSTR/), expect.stringMatching(/^lockup: /)]);
  });

  it('holds time still while the firmware waits for input', () => {
    load(programs.successor());
    expect(look().status.condition.kind).toBe('input');
    wait(5000);
    runner.handle('console.type', { bytes: new TextEncoder().encode('HAL') });
    wait(300);
    expect(printed()).toBe('IBM');
    expect(look().status.seconds).toBeLessThan(1e-3);
  });

  it('resets to the first instruction, leaving switches where they were', () => {
    runner.setSpeed({ kind: 'ratio', ratio: 1e-3 });
    load(programs.counter());
    runner.handle('part.set', { name: 'SW1', value: 1 });
    wait(100);
    runner.pause();
    runner.reset();
    const { core, status } = look();
    expect([core.r[15], status.cycles, status.running]).toEqual([mainAddress, 0, false]);
    expect(frames.at(-1)?.parts.SW1).toEqual({ type: 'switch', on: true });
  });

  it('refuses edits that make no sense', () => {
    load(programs.sleeper());
    expect(runner.handle('core.edit', { kind: 'fpscr', value: 0 })).toMatchObject({ ok: false });
    expect(runner.handle('core.edit', { kind: 'exception-pending', number: 200, pending: true })).toMatchObject({
      ok: false,
    });
    expect(runner.handle('part.set', { name: 'LED0', value: 1 })).toMatchObject({ ok: false });
  });
});

describe('measuring', () => {
  it('times from one stop to the next, and from where the stopwatch was zeroed', () => {
    runner.setSpeed({ kind: 'ratio', ratio: 1e-3 });
    load(programs.counter());
    wait(100);
    runner.pause();
    const stopped = look().status.cycles;
    runner.handle('stopwatch.zero', {});
    runner.start();
    wait(100);
    runner.pause();
    expect(look().stopwatch.lap.cycles).toBe(look().status.cycles - stopped);
    runner.step();
    const { stopwatch, status } = look();
    expect([stopwatch.lap.instructions, stopwatch.total.cycles]).toEqual([1, status.cycles - stopped]);
  });

  it('profiles until told not to, and remembers that over a reset', () => {
    load(programs.sleeper());
    expect([look().status.profiling, runner.handle('profile.calls', { focus: [] })?.boxes[0].name]).toEqual([
      true,
      'main',
    ]);
    runner.handle('profile.restart', { enabled: false });
    runner.reset();
    expect([look().status.profiling, runner.handle('profile.calls', { focus: [] })]).toEqual([false, undefined]);
  });
});

describe('names', () => {
  it('come from the board and the symbols', () => {
    load(programs.sleeper());
    const { nvic, location } = look();
    expect(nvic.exceptions.find(({ number }) => number === firstIrq + 2)).toMatchObject({
      name: 'timer0',
      handlerName: 'handler',
    });
    expect(location).toBe('main+0x2');
  });

  it('label a listing that reaches back over a 32-bit instruction', () => {
    load(programs.adder());
    const lines = runner.handle('code.list', { address: mainAddress + 12, before: 5, after: 1 });
    expect(lines.map(({ address }) => address - mainAddress)).toEqual([0, 2, 4, 6, 8, 12]);
    expect([lines[0].label, lines[5].targetName]).toEqual(['main', 'main+0x8']);
  });
});
