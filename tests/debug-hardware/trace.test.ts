import { expect, it } from 'vitest';
import { type Bench, DEMCR, describeOnBench, EXTERNAL, MON_EN, SPARE, TRCENA } from './bench';

const [ITM, ETM] = [0xe000_0000, 0xe004_1000];
const [TER, TPR, TCR] = [ITM + 0xe00, ITM + 0xe40, ITM + 0xe80];
const [TRIGGER, SR, TEEVR, CNTRLDVR] = [0x8, 0x10, 0x20, 0x140].map((offset) => ETM + offset);
const [LAR, KEY] = [0xfb0, 0xc5ac_ce55];
const [DEBUG_REQUEST, PROGRAMMING, TRIGGERED] = [1 << 9, 1 << 10, 1 << 3];
const [COUNTER_AT_ZERO, NEVER] = [0x40, 0x406f];
const RELOAD = 500;

function store(bench: Bench, scene: string, address: number): void {
  bench.setRegister(0, 1);
  bench.setRegister(6, address);
  bench.jumpTo(scene).runFor(20);
}

function triggerOnCounter(bench: Bench, demcr: number): Bench {
  const writes = { [DEMCR]: demcr, [TEEVR]: NEVER, [TRIGGER]: COUNTER_AT_ZERO, [CNTRLDVR]: RELOAD };
  for (const [address, value] of Object.entries(writes)) bench.probeWrite(Number(address), value);
  bench.probeWrite(ETM, DEBUG_REQUEST);
  return bench;
}

describeOnBench('The trace hardware', (stage) => {
  it.each([
    ['ITM', ITM, TER],
    ['ETM', ETM, TEEVR],
  ])("keeps the %s's lock against a store of several words", (_, base, register) => {
    const bench = stage('asleep');
    bench.probeWrite(DEMCR, TRCENA);
    store(bench, 'storing_pair', register);
    expect(bench.read(register)).toBe(0);
    bench.probeWrite(base + LAR, KEY);
    store(bench, 'storing_pair', register);
    expect(bench.read(register)).toBe(1);
  });

  it('keeps a privileged port from STRT, and from an unprivileged STRD', () => {
    const bench = stage('asleep');
    const ports: number[] = [];
    bench.processor.core.trace.itm?.listeners.add(({ address }) => ports.push(address));
    bench.probeWrite(DEMCR, TRCENA);
    for (const register of [TCR, TPR]) bench.probeWrite(register, 1);
    bench.probeWrite(TER, ~0);
    store(bench, 'storing_unprivileged', ITM + 4 * 7);
    store(bench, 'storing_pair', ITM + 4 * 1);
    bench.processor.edit({ kind: 'special-register', name: 'control', value: 1 });
    store(bench, 'storing_pair', ITM + 4 * 7);
    expect(ports).toEqual([1, 2, 8]);
  });

  it("halts when the ETM's counter triggers, and holds that state until the next session", () => {
    const bench = triggerOnCounter(stage('counting').control(0), TRCENA);
    const start = bench.now;
    expect([bench.runFor(10 * RELOAD).reason, bench.takeCause()]).toEqual(['halted', EXTERNAL]);
    // No instruction of the loop takes more than four cycles.
    expect([0, 1, 2, 3]).toContain(bench.now - start - RELOAD);
    expect(bench.control(0).runFor(10 * RELOAD).reason).toBe('limit');

    const afterWriting = (address: number, value: number) => {
      bench.probeWrite(address, value);
      return bench.probeRead(SR)! & TRIGGERED;
    };
    expect([afterWriting(ETM, PROGRAMMING), afterWriting(ETM, 0)]).toEqual([TRIGGERED, 0]);
    bench.probeWrite(ETM, PROGRAMMING);
    expect([afterWriting(SR, TRIGGERED), afterWriting(ETM, 0)]).toEqual([TRIGGERED, TRIGGERED]);
  });

  it.each([
    [MON_EN, EXTERNAL, SPARE + 4],
    [0, 0, SPARE],
  ])("gives the ETM's debug request to the monitor only if that is on (%#)", (monitor, cause, notes) => {
    const bench = triggerOnCounter(stage('counting'), TRCENA | monitor);
    bench.setRegister(9, SPARE);
    expect([bench.runFor(10 * RELOAD).reason, bench.takeCause(), bench.register(9)]).toEqual(['limit', cause, notes]);
  });
});
