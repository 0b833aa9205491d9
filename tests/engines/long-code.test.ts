import { expect, it } from 'vitest';
import { Rig, readFirmware } from '../processor/rig';
import { describeWith } from '../support/describe-with';
import { assembleWithGcc } from '../support/gcc';

// The inner loop is translated first. The outer one's region is then cut short in the middle of that code.
const unrolled = `
     b.w 3f
  2: .rept 450
     adds r0, #1
     .endr
  3: .rept 450
     adds r0, #1
     .endr
     adds r1, #1
     cmp r1, #300
     blo.w 3b
     b.w 2b`;

describeWith(['gcc'], 'unrolled code that is too long for one region', () => {
  it('is soon left to translated code', async () => {
    const { processor } = new Rig(readFirmware(await assembleWithGcc(unrolled)), {
      name: '',
      options: { engine: 'jit' },
    });
    processor.run(1_000_000);
    const before = processor.translatedCycles;
    processor.run(1_200_000);
    expect((processor.translatedCycles - before) / 200_000).toBeGreaterThan(0.95);
  });
});
