import { expect, it } from 'vitest';
import { StateRegistry } from '../../emulator/state/state-registry';
import { ClockTree } from '../../emulator/time/clock';
import { Scheduler } from '../../emulator/time/scheduler';
import { AlternateFunction } from '../wiring/alternate-function';
import { Pin } from './pin';
import { PinTrace } from './pin-trace';

/** A pin whose waveform is high for 1 tick in 4, of a clock at a tenth of the core's rate. */
function bench() {
  const state = new StateRegistry();
  const scheduler = new Scheduler(state);
  const clocks = new ClockTree(scheduler, state, 1000);
  const slow = clocks.create('slow', 100);
  const pin = new Pin('PA0', clocks, state);
  const advance = (cycles: number) => {
    scheduler.now += cycles;
    scheduler.catchUp();
  };
  const play = () => {
    pin.drive('port', { clock: 'slow', start: 1, period: 4, width: 1 });
    advance(60);
    clocks.setRate(slow, 500);
    advance(9);
    clocks.setRate(slow, 0);
    advance(100);
    pin.drive('port', 1);
  };
  return { state, scheduler, clocks, pin, advance, play };
}

const EDGES = [10, 20, 50, 60, 66, 68, 169];

it('tells a listener of each edge at its cycle, through changes of rate', () => {
  const { scheduler, pin, play } = bench();
  const cycles: number[] = [];
  pin.onEdge(() => cycles.push(scheduler.now));
  play();
  expect([cycles, pin.highCycles]).toEqual([EDGES, expect.closeTo(22, 0)]);
});

it('tells a trace the same, and it leaves no mark on the machine', () => {
  const [traced, plain] = [bench(), bench()];
  const cycles: number[] = [];
  const trace = new PinTrace(traced.pin, (_, cycle) => cycles.push(cycle));
  traced.play();
  plain.play();
  trace.flush();
  expect([cycles, traced.state.save()]).toEqual([EDGES, plain.state.save()]);
});

it('routes a function in both directions only while the port selects it', () => {
  const { state, pin } = bench();
  const alternate = new AlternateFunction('TIM2.CH1', [{ pin, number: 1 }], state);
  const heard: number[] = [];
  alternate.onEdge((level) => heard.push(level));
  const select = (selected: number | undefined) =>
    pin.configure({ selected, openDrain: false, analog: false }, undefined, 1);
  select(2);
  alternate.drive(0);
  expect([pin.level, alternate.pins, heard]).toEqual([1, [], []]);
  alternate.drive(undefined);
  select(1);
  pin.drive('part', 0);
  alternate.drive(1);
  expect([pin.level, alternate.pins, heard]).toEqual([1, [pin], [1, 0, 1]]);
});
