import { describe, expect, it } from 'vitest';
import type { Engine } from '../../emulator/options';
import { Rig } from '../engines/rig';
import { Random, SEEDS } from '../peers/instructions/random';

const CYCLES = 24_000;
const seeds = SEEDS.flatMap((round) => Array.from({ length: 5 }, (_, index) => 1000 * round + index));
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
  it.each(seeds)('change nothing, on either engine (seed %i)', (seed) => {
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

/** Sets the DWT and the FPB at random over code that is hot, with the monitor and the ITM to hear them. */
function runWithComparators(seed: number, engine: Engine) {
  const rig = new Rig({ seed, engine });
  const { bus, core, scheduler } = rig.processor;
  const random = new Random(seed);
  const write = (address: number, value: number) => bus.write(address, 4, value);
  core.trace.itm!.listeners.add((packet) => rig.journal.push(`${scheduler.now}: packet ${JSON.stringify(packet)}`));
  rig.run(CYCLES / 4);
  write(0xe000_edfc, 0x0101_0000); // DEMCR: TRCENA and MON_EN
  write(0xe000_0e80, 0x9); // ITM_TCR
  write(0xe000_1000, (random.word() & 0x7f_11fe) | 0x201); // DWT_CTRL
  for (let at = 0xe000_1020; at < 0xe000_1060; at += 16) {
    write(at, random.pick(PLACES) + random.below(128));
    write(at + 4, random.below(6));
    write(at + 8, random.word() & 0x3_3f2f);
  }
  write(0xe000_2004, RAM + 0x2000); // FP_REMAP, among the program's data
  for (const comparator of [0, 6, 7]) write(0xe000_2008 + 4 * comparator, 0x1001 + 4 * random.below(60));
  write(0xe000_2000, 3);
  rig.run(CYCLES / 2);
  const midway = rig.processor.state.save();
  rig.run(CYCLES);
  return { rig, midway };
}

describe('the DWT and the FPB in random programs', () => {
  it.each(seeds)('act alike on both engines, and in a fresh machine after a restore (seed %i)', (seed) => {
    const [interpreted, translated] = [runWithComparators(seed, 'interpreter'), runWithComparators(seed, 'jit')];
    expect(interpreted.rig.journal.some((line) => line.includes('packet'))).toBe(true);
    expect(translated.rig.journal).toEqual(interpreted.rig.journal);
    expect(translated.rig.state()).toEqual(interpreted.rig.state());

    const fresh = new Rig({ seed, engine: 'jit' });
    fresh.processor.state.restore(interpreted.midway);
    fresh.run(CYCLES);
    expect(fresh.state()).toEqual(interpreted.rig.state());
  });
});
