import { expect, it } from 'vitest';
import { type Bench, BKPT, C_STEP, DEMCR, describeOnBench, MON_EN, SPARE } from './bench';

const [FP_CTRL, FP_REMAP, FP_COMP0] = [0xe000_2000, 0xe000_2004, 0xe000_2008];
const HFSR = 0xe000_ed2c;

function breakAt(bench: Bench, label: string): void {
  const address = bench.addressOf(label);
  bench.write(FP_COMP0 + 4 * 5, (address & 2 ? 0x8000_0001 : 0x4000_0001) | (address & ~3));
}

/** What a round of `counting` adds to R4 and to R5 is in this ratio. */
function ratio(bench: Bench): number {
  bench.stepTo('loops');
  const [r4, r5] = [bench.register(4), bench.register(5)];
  bench.runFor(2000);
  bench.stepTo('loops');
  return (bench.register(5) - r5) / (bench.register(4) - r4);
}

describeOnBench('The FPB', (stage, translates) => {
  const hot = () => {
    const bench = stage('counting');
    bench.runFor(3000);
    bench.write(FP_REMAP, SPARE);
    bench.write(FP_CTRL, 3);
    return bench;
  };

  it('needs its key, and keeps the bits that it has', () => {
    const bench = stage('asleep');
    for (const address of [FP_REMAP, FP_COMP0 + 28, FP_COMP0 + 32]) bench.write(address, -1);
    bench.write(FP_CTRL, 1);
    const words = [FP_CTRL, FP_REMAP, FP_COMP0 + 28, FP_COMP0 + 32].map((address) => bench.read(address));
    expect(words).toEqual([0x260, 0x3fff_ffe0, 0xdfff_fffd, 0]);
  });

  it.each(['adds_literal', 'stores'])('halts hot code at %s until the comparator is off', (label) => {
    const bench = hot().control(0);
    breakAt(bench, label);
    expect([bench.runFor(100).reason, bench.isAt(label), bench.takeCause()]).toEqual(['halted', true, BKPT]);
    expect(bench.control(C_STEP).isAt(label)).toBe(true);
    bench.write(FP_CTRL, 2);
    expect(bench.control(0).runFor(1000).reason).toBe('limit');
  });

  it('goes to the monitor with no probe, or else to HardFault', () => {
    const [monitored, alone] = [hot(), hot()];
    monitored.setRegister(9, SPARE);
    monitored.write(DEMCR, MON_EN);
    for (const bench of [monitored, alone]) {
      breakAt(bench, 'stores');
      bench.runFor(100);
    }
    expect(monitored.read(SPARE)).toBe(monitored.addressOf('stores'));
    expect([alone.isAt('fault'), alone.read(HFSR)]).toEqual([true, 0x8000_0000]);
  });

  it('patches translated code, follows the table, and comes back with a snapshot', () => {
    const bench = hot();
    const address = bench.addressOf('counting');
    const original = bench.read(address)!;
    const unpatched = bench.processor.state.save();
    bench.write(SPARE + 8, original + 2); // adds r4, #3
    bench.write(FP_COMP0 + 8, address | 1);
    const before = bench.processor.translatedCycles;
    expect([ratio(bench), bench.read(address)]).toEqual([1, original]);
    expect(bench.processor.translatedCycles - before > 1000).toBe(translates);
    const patched = bench.processor.state.save();
    bench.processor.core.data.store(SPARE + 8, 4, original + 5);
    expect(ratio(bench)).toBe(0.5);
    bench.processor.state.restore(unpatched);
    expect(ratio(bench)).toBe(3);
    bench.processor.state.restore(patched);
    expect(ratio(bench)).toBe(1);
  });

  it('patches a vector, even through a reset', () => {
    const bench = hot();
    bench.write(SPARE, bench.addressOf('polling') | 1);
    bench.write(FP_COMP0, 4 | 1);
    bench.processor.reset();
    expect(bench.isAt('polling')).toBe(true);
  });

  it('patches a folded literal for the core, and not for a probe', () => {
    const bench = hot();
    const address = bench.addressOf('literal');
    bench.write(SPARE + 28, 10);
    bench.write(FP_COMP0, address | 1);
    expect(ratio(bench)).toBe(3);
    bench.write(FP_COMP0 + 28, address | 1);
    expect([ratio(bench), bench.probeRead(address)]).toEqual([10, 3]);
    bench.write(FP_COMP0 + 28, 0);
    expect(ratio(bench)).toBe(3);
  });
});
