import { expect, it } from 'vitest';
import { builtInBoard, Machine } from '../../boards';
import { parseFirmware } from '../../emulator/firmware';
import { firstTaskLane, threadLane } from '../protocol/timeline';
import { ActivityRecorder } from './activity-recorder';
import { programs } from './testing/programs';
import { reduceTimeline } from './timeline';

const pendSv = 14;

it('gives Thread mode’s time to the task that each exception return leads to', () => {
  const machine = new Machine({
    board: builtInBoard('sandbox'),
    engine: 'interpreter',
    onConsole() {},
    onWarning() {},
  });
  let current = { id: 0xdead, name: 'uninitialised' };
  const recorder = new ActivityRecorder(machine.processor.core, () => current);
  machine.load(parseFirmware(programs.counter()));
  machine.run(1000);
  for (const [turn, name] of ['idle', 'motor', 'idle'].entries()) {
    current = { id: name.length, name };
    machine.input({ kind: 'core', edit: { kind: 'exception-pending', number: pendSv, pending: true } });
    machine.run(2000 + 1000 * turn);
  }

  const { history: activity, taskNames: tasks } = recorder;
  const recording = { activity, tasks, rates: [{ cycle: 0, seconds: 0, hz: 1000 }], now: 4000 };
  const view = reduceTimeline(recording, { from: 0, to: 4, pixels: 100 });
  expect(view.tasks).toEqual(['idle', 'motor']);
  expect(view.lanes.map(({ id, cycles }) => [id, Math.round(cycles / 1000)])).toEqual([
    [threadLane, 1],
    [pendSv, 0],
    [firstTaskLane, 2],
    [firstTaskLane + 1, 1],
  ]);
});
