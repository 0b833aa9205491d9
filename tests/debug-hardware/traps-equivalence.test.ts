import { describe, expect, it } from 'vitest';
import type { Engine } from '../../emulator/options';
import { Rig } from '../engines/rig';
import { Random } from '../peers/instructions/random';

const CYCLES = 24_000;
const RAM = 0x2000_0000;
/** The program's data, its stack, slow memory, its own literals, and a device. */
const PLACES = [RAM + 0x2000, RAM + 0x2000, RAM + 0x4f80, RAM + 0x1_2000, 0x1000, 0x4001_1000];

/** Runs in stretches, with other traps in each, so that they come over code that is hot already. */
function runTrapped(seed: number, engine: Engine) {
  const rig = new Rig({ seed, engine });
  const { core, scheduler } = rig.processor;
  const random = new Random(seed);
  const stops: string[] = [];
  for (let end = CYCLES / 4; end <= CYCLES; end += CYCLES / 4) {
    while (scheduler.now < end) {
      const stop = rig.processor.run(end);
      if (stop.reason === 'asleep') rig.processor.idle(end);
      if (stop.reason === 'breakpoint' || stop.reason === 'watchpoint')
        stops.push(`${scheduler.now} ${rig.processor.pc} ${JSON.stringify(stop)}`);
    }
    core.traps.setBreakpoints([rig.processor.pc, 0x1000 + 2 * random.below(40)]);
    core.traps.setWatchpoints(
      [1, 2, 3].map(() => ({
        address: random.pick(PLACES) + random.below(128),
        length: random.pick([1, 4, 64, 256]),
        access: random.pick(['read', 'write', 'any'] as const),
      })),
    );
  }
  return { rig, stops };
}

describe('traps in random programs', () => {
  it.each(Array.from({ length: 12 }, (_, index) => index + 1))('change nothing, on either engine (seed %i)', (seed) => {
    const free = new Rig({ seed, engine: 'interpreter' });
    free.run(CYCLES);
    const [interpreted, translated] = [runTrapped(seed, 'interpreter'), runTrapped(seed, 'jit')];
    expect(interpreted.stops.length).toBeGreaterThan(0);
    expect(translated.stops).toEqual(interpreted.stops);
    for (const { rig } of [interpreted, translated]) {
      expect(rig.journal).toEqual(free.journal);
      expect(rig.state()).toEqual(free.state());
    }
  });
});
