import { expect, it } from 'vitest';
import { describeOnBench } from './bench';

describeOnBench('Traps', (stage, translates) => {
  const hot = (label: string, r6 = 0) => {
    const bench = stage(label);
    bench.setRegister(6, r6);
    bench.runFor(3000);
    return Object.assign(bench, { traps: bench.processor.core.traps });
  };

  it('stop before a breakpoint in hot code, once in each round', () => {
    const bench = hot('counting');
    const address = bench.addressOf('stores');
    bench.traps.setBreakpoints([address]);
    expect(bench.runFor(100)).toEqual({ reason: 'breakpoint', address });
    const round = bench.register(4);
    expect(bench.read(bench.addressOf('counter'))).toBe(round - 1);
    expect([bench.runFor(100).reason, bench.register(4)]).toEqual(['breakpoint', round + 1]);
  });

  it('leave other code translated', () => {
    const bench = hot('counting');
    bench.traps.setBreakpoints([bench.addressOf('handler')]);
    bench.traps.setWatchpoints([{ address: bench.addressOf('counter') + 64, length: 4, access: 'any' }]);
    const before = bench.processor.translatedCycles;
    expect(bench.runFor(10_000).reason).toBe('limit');
    expect(bench.processor.translatedCycles - before > 9000).toBe(translates);
  });

  it.each([
    ['a folded literal', 'counting', 0, 'literal', 'read'],
    ['a steady register', 'polling', 0xe000_ed00, 0xe000_ed00, 'read'],
    ['a device', 'poking', 0x4000_0008, 0x4000_0008, 'write'],
    ['memory through an alias', 'poking', 0x2040_0010, 0x2000_0010, 'write'],
    ['an alias of memory', 'poking', 0x2000_0010, 0x2040_0010, 'write'],
    ['a bit through the bit-band', 'poking', 0x2200_0204, 0x2000_0010, 'write'],
  ] as const)('see every access to %s', (_what, scene, r6, place, access) => {
    const bench = hot(scene, r6);
    const address = typeof place === 'string' ? bench.addressOf(place) : place;
    const cycles: number[] = [];
    bench.processor.core.accessWatch.add({ address, length: 1, access }, () => cycles.push(bench.now));
    bench.runFor(2000);
    const gaps = cycles.slice(2).map((cycle, index) => cycle - cycles[index + 1]);
    expect(cycles.length).toBeGreaterThan(200);
    expect(new Set(gaps).size).toBe(1);
    bench.traps.setWatchpoints([{ address, length: 1, access }]);
    expect(bench.runFor(2000)).toMatchObject({ reason: 'watchpoint', address, access });
  });

  it('see an exception frame, but not the vector', () => {
    const bench = stage('calling');
    const address = bench.register(13) - 8;
    bench.processor.core.traps.setWatchpoints([
      { address, length: 4, access: 'write' },
      { address: 0, length: 64, access: 'any' },
    ]);
    expect(bench.runFor(100)).toMatchObject({ reason: 'watchpoint', address });
    expect([bench.isAt('handler'), bench.runFor(100).reason]).toEqual([true, 'limit']);
  });
});
