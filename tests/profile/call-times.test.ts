import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { LineTable } from '../../emulator/firmware';
import { FunctionMap } from '../../emulator/profile/functions';
import { functionCosts } from '../../emulator/profile/summary';
import { ENGINES, readFirmware, Rig } from '../processor/rig';
import { describeWith } from '../support/describe-with';
import { buildWithGcc } from '../support/gcc';

const build = (name: string) => buildWithGcc({ [name]: readFileSync(new URL(name, import.meta.url), 'utf8') });

describeWith(['gcc'], 'the times of completed calls', () => {
  let calls: string, tasks: string;
  beforeAll(async () => {
    [calls, tasks] = await Promise.all([build('calls.c'), build('tasks.c')]);
  });

  function timesOf(elf: string, names: string[], engine: (typeof ENGINES)[number]) {
    const firmware = readFirmware(elf);
    const { processor } = new Rig(firmware, engine);
    processor.setProfiling(new FunctionMap(firmware.symbols));
    expect(processor.run(1e7)).toEqual({ reason: 'exit', exitCode: 0 });
    const profiler = processor.profile()!;
    const rows = functionCosts(profiler, new LineTable(firmware));
    return names.map((name) => {
      const row = rows.find((each) => each.name === name)!;
      const { count, spread } = profiler.tree.nodes.completedCalls(profiler.functions.at(row.address!));
      expect([count, Math.round(count * spread!.mean)], name).toEqual([row.calls, row.inclusiveCycles]);
      return spread;
    });
  }

  it('add up to the inclusive time across tail calls, longjmp and task switches, alike on each engine', () => {
    const [first, ...others] = ENGINES.map((engine) => [
      timesOf(calls, ['outer', 'tail_caller', 'leaf', 'catcher', 'thrower', 'count_tick'], engine),
      timesOf(tasks, ['work', 'short_job', 'long_job'], engine),
    ]);
    for (const other of others) expect(other).toEqual(first);
  });
});
