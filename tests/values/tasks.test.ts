import { expect, it } from 'vitest';
import { describeWith } from '../support/describe-with';
import { boot, build, load } from './rig';

const STACK_BYTES = 512;

describeWith(['gcc'], "FreeRTOS's tasks", () => {
  it.each([
    ['debug information', ['-DPADDED']],
    ['symbols alone', ['-g0']],
  ])('are read by %s', async (_, flags) => {
    const firmware = load(await build('gcc', ['-O0', ...flags], ['kernel.c']));
    const { inspector, runTo, machine } = boot(firmware);
    expect(inspector.tasks()).toEqual([]);
    runTo('SVC_Handler');
    expect(inspector.currentTask()).toBeUndefined();
    runTo('logger');
    expect(inspector.currentTask()?.name).toBe('logger');
    runTo('finished');

    const tasks = inspector.tasks()!;
    expect(
      tasks.map(({ name, state, priority, frames }) => [
        name,
        state,
        priority,
        frames.map((frame) => frame.function).join(' '),
      ]),
    ).toEqual([
      ['filter', 'blocked', 3, 'yield filter'],
      ['logger', 'blocked', 2, 'yield logger'],
      ['parked', 'suspended', 1, 'yield'],
      ['IDLE', 'running', 0, 'finished idle'],
      ['unstarted', 'ready', 0, 'idle'],
    ]);
    expect(inspector.currentTask()).toEqual({ id: tasks[3].id, name: 'IDLE' });
    expect(tasks[1].basePriority).toBe(flags.includes('-g0') ? undefined : 1);

    // Only the first frame has been written: EXC_RETURN, and the eight words that the processor unstacks.
    expect(tasks[4].stack).toEqual({ size: STACK_BYTES, now: 0, peak: 36, spare: STACK_BYTES - 36 });
    expect(tasks[1].stack.peak).toBeGreaterThan(160);
    expect(tasks[1].stack.now).toBeLessThan(32);

    // A list that leads round in a circle, as one might while it is being changed.
    const item = tasks[3].id + (flags.includes('-DPADDED') ? 28 : 4);
    machine.input({ kind: 'bus-write', address: item + 4, size: 4, value: item });
    expect(inspector.tasks()!.map(({ name }) => name)).toEqual(['filter', 'logger', 'parked', 'IDLE']);
  });
});
