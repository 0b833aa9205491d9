import { expect, it } from 'vitest';
import { StateRegistry } from '../../emulator/state/state-registry';
import { ClockTree } from '../../emulator/time/clock';
import { Scheduler } from '../../emulator/time/scheduler';
import { Pin } from '../pins/pin';
import { EdgeHistory } from './edge-history';
import { PinRecorder } from './pin-recorder';

/** Pins a and b beside a 1 MHz core. Edges are noted as `a1@3`, in microseconds. */
function probed() {
  const state = new StateRegistry();
  const scheduler = new Scheduler(state);
  const clocks = new ClockTree(scheduler, state, 1e6);
  const [a, b] = ['a', 'b'].map((name) => new Pin(name, clocks, state));
  const edges: string[] = [];
  const recorder = new PinRecorder([a, b], clocks, (channel, level, _cycle, seconds) =>
    edges.push(`${'ab'[channel]}${level}@${Math.round(seconds * 1e6)}`),
  );
  const flushed = () => (recorder.flush(), edges.join(' '));
  return { scheduler, clocks, a, b, flushed };
}

it('merges waveforms and steady levels in order of time, and queues no event', () => {
  const { scheduler, a, b, flushed } = probed();
  a.drive('alternate', { start: 0, period: 10, width: 3 });
  scheduler.now = 5;
  b.drive('alternate', { start: 5, period: 7, width: 1 });
  scheduler.now = 19;
  b.drive('alternate', 0); // just as it would rise
  scheduler.now = 20;
  expect(flushed()).toBe('a1@0 a0@3 b1@5 b0@6 a1@10 b1@12 a0@13 b0@13 a1@20');
  expect(scheduler.nextDue).toBe(Infinity);
});

it("keeps simulated time when the core's rate changes, and when a waveform's clock stops", () => {
  const { scheduler, clocks, a, b, flushed } = probed();
  const slow = clocks.create('slow', 1e5);
  a.drive('alternate', { start: 0, period: 40, width: 20 });
  b.drive('alternate', { start: 0, period: 3, width: 1, clock: 'slow' });
  scheduler.now = 20;
  clocks.setRate(clocks.core, 4e6);
  scheduler.now = 20 + 4 * 12;
  clocks.setRate(slow, 0);
  scheduler.now = 20 + 4 * 21;
  expect(flushed()).toBe('a1@0 b1@0 b0@10 a0@20 a1@25 a0@30 b1@30 a1@35 a0@40');
});

it('a history keeps the latest edges, and can be taken back', () => {
  const history = new EdgeHistory(4);
  for (let edge = 0; edge < 7; edge++) history.add(edge % 2 === 1 ? 1 : 0, 10 * edge, edge);
  expect([29, 30, 45, 99].map((cycle) => history.levelAt(cycle))).toEqual([undefined, 1, 0, 0]);
  expect(history.between(40, 50)).toEqual([{ level: 1, cycle: 50, seconds: 5 }]);
  history.forgetAfter(45);
  history.add(1, 47, 4.7);
  expect(history.between(0, Infinity).map(({ cycle }) => cycle)).toEqual([30, 40, 47]);
});
