import { beforeAll, expect, it } from 'vitest';
import { SourceInspector } from '../../emulator/debugger/values/source-inspector';
import type { Firmware } from '../../emulator/firmware';
import { ByteReader } from '../../emulator/firmware/byte-reader';
import { readTrees } from '../../main/runner/values/read-values';
import { Random, SEEDS } from '../peers/instructions/random';
import { describeWith } from '../support/describe-with';
import { boot, build, load } from './rig';

const ROUNDS = 45;
const TELLING_BYTES = [0, 1, 0x7f, 0x80, 0xff];

function withSection(firmware: Firmware, name: string, bytes: Uint8Array): Firmware {
  return { ...firmware, debugSections: new Map([...firmware.debugSections, [name, new ByteReader(bytes, false)]]) };
}

function damage(firmware: Firmware, random: Random): Firmware {
  const [name, section] = random.pick([...firmware.debugSections]);
  const bytes = Uint8Array.from(section.bytes);
  for (let left = 2 ** random.below(7); left > 0; left--) {
    const at = random.below(bytes.length);
    bytes.fill(random.oneIn(2) ? random.pick(TELLING_BYTES) : random.below(256), at, at + (random.oneIn(8) ? 6 : 1));
  }
  return withSection(firmware, name, random.oneIn(10) ? bytes.subarray(0, random.below(bytes.length)) : bytes);
}

/** All that the window would ask for, with every row opened twice over. */
function lookAtEverything(inspector: SourceInspector) {
  const watches = ['BUSY', '(struct node *)&first', 'box', 'consume', 'factorial::calls'];
  let expanded: string[] = [];
  let trees;
  for (const frame of [0, ...inspector.frames(4).keys()]) {
    trees = readTrees(inspector, { frame, inHex: false, expanded, watches, filter: frame < 2 ? '' : undefined });
    expanded = [...trees.locals, ...trees.watches, ...trees.globals]
      .map(({ key }) => key)
      .filter((key) => !key.includes('samples'));
  }
  return trees!;
}

describeWith(['gcc'], 'damaged debug information', () => {
  let builds: Firmware[];
  beforeAll(async () => {
    builds = (await Promise.all([build('gcc', ['-O2', '-gdwarf-4']), build('clang', ['-O2', '-gdwarf-5'])])).map(load);
  });

  it.each(SEEDS)('never throws or hangs, with seed %i', (seed) => {
    const random = new Random(seed);
    let warnings = 0;
    for (const firmware of builds) {
      const { machine, runTo } = boot(firmware);
      for (const place of ['consume', 'widen', 'SVC_Handler']) {
        runTo(place);
        for (let round = 0; round < ROUNDS / 3; round++) {
          const inspector = new SourceInspector(machine.processor.core, damage(firmware, random));
          if (lookAtEverything(inspector).warning) warnings++;
        }
      }
    }
    expect(warnings).toBeGreaterThan(ROUNDS / 10);
  });

  it('costs a warning, and only the units that it touches', () => {
    const [firmware] = builds;
    const bytes = Uint8Array.from(firmware.debugSections.get('.debug_info')!.bytes);
    bytes[4] = 99;
    const { machine, runTo } = boot(firmware);
    runTo('finished');
    const inspector = new SourceInspector(machine.processor.core, withSection(firmware, '.debug_info', bytes));
    expect(lookAtEverything(inspector).warning).toContain('a unit has the unknown version 99');
    expect(inspector.frames().map((frame) => frame.function)).toEqual(['finished', 'main', 'Reset_Handler']);
    expect(inspector.evaluate('box.depth').number).toBe(4);
    expect(inspector.evaluate('sink').type).toBe('uint32_t');
  });
});
