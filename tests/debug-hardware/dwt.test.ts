import { expect, it, vi } from 'vitest';
import { type Bench, DEMCR, describeOnBench, DWTTRAP, MON_EN, SPARE, TRCENA } from './bench';

const [CTRL, CYCCNT, COMP0] = [0xe000_1000, 0xe000_1004, 0xe000_1020];
const [EMITRANGE, CYCMATCH, DATAVMATCH, MATCHED] = [1 << 5, 1 << 7, 1 << 8, 1 << 24];
const [CYCCNTENA, CYCTAP, PCSAMPLENA, EXCTRCENA, SLEEPEVTENA, LSUEVTENA, CYCEVTENA] = [0, 9, 12, 16, 19, 20, 22].map(
  (bit) => 1 << bit,
);
const functionAt = (index: number) => COMP0 + 16 * index + 8;

function compare(bench: Bench, index: number, value: number, control: number, mask = 0): void {
  [value, mask, control].forEach((word, place) => bench.write(COMP0 + 16 * index + 4 * place, word));
}

/** Turns the ITM on, and gives the DWT's packets as they come: discriminator, size, payload. */
function listen(bench: Bench) {
  const packets: number[][] = [];
  const cycles: number[] = [];
  bench.processor.core.trace.itm!.listeners.add(({ address, size, value }) => {
    packets.push([address, size, value]);
    cycles.push(bench.now);
  });
  bench.write(0xe000_0e80, 0xd);
  return { packets, cycles };
}

describeOnBench('The DWT', (stage, translates) => {
  const powered = (label: string, warmUp = 0) => {
    const bench = stage(label);
    bench.runFor(warmUp);
    bench.write(DEMCR, TRCENA);
    return Object.assign(bench, { counter: bench.addressOf('counter') });
  };

  it('halts hot code after a write within the mask, and clears MATCHED on a read', () => {
    const bench = powered('counting', 3000).control(0);
    compare(bench, 3, bench.counter, 5);
    compare(bench, 2, bench.counter + 8, 6, 3);
    expect(bench.runFor(100).reason).toBe('limit');
    compare(bench, 2, bench.counter + 8, 6, 4);
    expect([bench.runFor(100).reason, bench.isAt('loops'), bench.takeCause()]).toEqual(['halted', true, DWTTRAP]);
    expect([2, 2, 3].map((index) => bench.probeRead(functionAt(index)))).toEqual([MATCHED | 6, 6, 5]);
  });

  it('stops after the instruction that the PC matches, and not without TRCENA', () => {
    const bench = powered('counting', 3000).control(0);
    compare(bench, 0, bench.addressOf('adds_literal'), 4);
    const armed = bench.processor.state.save();
    bench.write(DEMCR, 0);
    expect(bench.runFor(1000).reason).toBe('limit');
    bench.processor.state.restore(armed);
    expect([bench.runFor(100).reason, bench.isAt('stores')]).toEqual(['halted', true]);
  });

  it.each([
    ['a word at a linked address', 1000, (2 << 10) | (3 << 12) | (3 << 16), 1000],
    ['a word anywhere', 1000, (2 << 10) | (1 << 12) | (1 << 16), 1000],
    ['a byte in any lane', 0x0202_0202, (3 << 12) | (3 << 16), 258],
  ])('matches %s', (_what, value, links, expected) => {
    const bench = powered('counting', 1000).control(0);
    compare(bench, 3, bench.counter, 6);
    compare(bench, 1, value, DATAVMATCH | links | 6);
    if (links >> 16 === 1) bench.write(functionAt(3), 0);
    expect([bench.runFor(20_000).reason, bench.read(bench.counter)]).toEqual(['halted', expected]);
  });

  it('matches a cycle count across its wrap', () => {
    const bench = powered('counting').control(0);
    compare(bench, 0, 500, CYCMATCH | 4);
    bench.write(CYCCNT, -700);
    bench.write(CTRL, CYCCNTENA);
    expect(bench.runFor(5000).reason).toBe('halted');
    expect([500, 501, 502]).toContain(bench.read(CYCCNT));
  });

  it('gives the monitor a watchpoint when a burst has ended', () => {
    const bench = powered('bursting');
    bench.setRegister(9, SPARE);
    bench.write(DEMCR, TRCENA | MON_EN);
    compare(bench, 0, bench.counter, 6);
    bench.runFor(100);
    expect([bench.read(SPARE), bench.read(SPARE + 4)]).toEqual([bench.addressOf('bursting') + 4, 0]);
  });

  it('sends data trace, with one PC for a burst', () => {
    const trace = (control: number) => {
      const bench = powered('bursting');
      const { packets } = listen(bench);
      bench.setRegister(1, 0x1234_5678);
      bench.setRegister(2, 9);
      bench.setRegister(0, 7);
      compare(bench, 2, bench.counter, control, 3);
      bench.runFor(100);
      return packets;
    };
    const pc = stage('bursting').processor.pc;
    const [first, second, loaded] = [
      [21, 4, 7],
      [21, 4, 0x1234_5678],
      [20, 2, 0x1234],
    ];
    expect(trace(3)).toEqual([[12, 4, pc], first, second, [12, 4, pc + 4], loaded]);
    expect(trace(EMITRANGE | 1)).toEqual([
      [13, 2, 0],
      [13, 2, 4],
      [13, 2, 6],
    ]);
    expect(trace(13)).toEqual([first, second]);
    expect(trace(EMITRANGE | 12)).toEqual([[13, 2, 6]]);
    expect(trace(EMITRANGE | 14)).toEqual([[13, 2, 6], loaded]);
  });

  it('signals CMPMATCH to the ETM', () => {
    const bench = powered('counting', 3000);
    const matched = vi.spyOn(bench.processor.core.trace, 'comparatorMatched');
    bench.stepTo('counting');
    compare(bench, 3, bench.addressOf('loads_literal'), 8);
    compare(bench, 0, bench.counter, 10);
    bench.stepTo('loops');
    expect(matched.mock.calls).toEqual([[3], [0]]);
  });

  it('traces exceptions', () => {
    const bench = powered('calling');
    bench.write(CTRL, EXCTRCENA);
    const { packets } = listen(bench);
    bench.pulse(0, bench.now + 5);
    bench.runFor(200);
    expect(packets.map(([, , payload]) => payload)).toEqual([0x100b, 0x200b, 0x1010, 0x2010, 0x3000]);
  });

  it('samples the PC, or sleep, when POSTCNT runs out', () => {
    const bench = powered('counting');
    const { packets, cycles } = listen(bench);
    const start = bench.now;
    bench.write(CTRL, CYCCNTENA | CYCTAP | PCSAMPLENA | (2 << 1) | (1 << 5));
    bench.runFor(6000);
    bench.jumpTo('asleep').runFor(3000);
    expect(cycles.map((cycle) => cycle - start)).toEqual([2048, 5120, 8192]);
    const inLoop = ([, size, pc]: number[]) =>
      size === 4 && pc >= bench.addressOf('counting') && pc <= bench.addressOf('loops');
    expect([packets.map(inLoop), packets[2]]).toEqual([
      [true, true, false],
      [2, 1, 0],
    ]);
  });

  it('sends a packet for each wrap of a counter', () => {
    const bench = powered('counting');
    const { packets } = listen(bench);
    const before = bench.processor.counters();
    bench.write(CTRL, CYCCNTENA | CYCTAP | CYCEVTENA | LSUEVTENA | SLEEPEVTENA);
    bench.runFor(5000);
    bench.jumpTo('asleep').runFor(3000);
    const after = bench.processor.counters();
    const wraps = (bit: number) => packets.filter(([kind, , flags]) => kind === 0 && flags & (1 << bit)).length;
    expect([3, 2, 5].map(wraps)).toEqual([(after.lsu - before.lsu) >> 8, (after.sleep - before.sleep) >> 8, 7]);
  });

  it('asks for synchronisation at the tap of CYCCNT', () => {
    const bench = powered('asleep');
    const synchronise = vi.spyOn(bench.processor.core.trace, 'synchronise');
    listen(bench);
    bench.write(CTRL, CYCCNTENA | (2 << 10));
    bench.runFor(3.5 * 2 ** 26);
    expect(synchronise).toHaveBeenCalledTimes(3);
  });

  it('queues no event while the ITM is off', () => {
    const bench = powered('counting');
    bench.write(CTRL, 0x7f_1401);
    bench.runFor(10_000);
    expect(bench.processor.scheduler.nextDue).toBe(Infinity);
    expect(bench.processor.translatedCycles > 9000).toBe(translates);
  });
});
