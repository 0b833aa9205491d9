import { describe, expect, it } from 'vitest';
import { PinTrace } from '../../../pins/pin-trace';
import type { ChipBench } from '../../../testing/chip-bench';
import { freshBenches } from '../testing/fresh-bench';

const fresh = freshBenches();

type Writes = Record<string, number | Record<string, number>>;

/** TIM1 with CH1 on PA8, CH1N on PA7 and BKIN on PA6. */
function tim1(registers: Writes) {
  const b = fresh().enable('TIM1');
  for (const pin of ['PA6', 'PA7', 'PA8']) b.setUpPin(pin, 1);
  b.put('TIM1.CCER', { CC1E: 1 });
  b.put('TIM1.BDTR', { MOE: 1 });
  write(b, registers);
  return b;
}

function write(b: ChipBench, registers: Writes) {
  for (const [register, value] of Object.entries(registers)) b.put(`TIM1.${register}`, value);
}

/** The levels of these pins, from this cycle on. */
function levels(b: ChipBench, cycles: number, pins = ['PA8']): string[] {
  const seen = pins.map(() => '');
  for (let cycle = 0; cycle < cycles; cycle++) {
    pins.forEach((pin, index) => (seen[index] += b.pin(pin).level));
    b.advance(1);
  }
  return seen;
}

const PAIR = ['PA8', 'PA7'];

describe('compare outputs', () => {
  it.each([
    ['frozen', 0, 2, {}, '0000000000'],
    ['set on match', 1, 2, {}, '0011111111'],
    ['toggle', 3, 2, {}, '0011111000'],
    ['forced high', 5, 2, {}, '1111111111'],
    ['PWM 1', 6, 2, {}, '1100011000'],
    ['PWM 2', 7, 2, {}, '0011100111'],
    ['PWM at 0%', 6, 0, {}, '0000000000'],
    ['PWM at 100%', 6, 5, {}, '1111111111'],
    ['PWM counting down', 6, 1, { DIR: 1 }, '1000110001'],
    ['centre-aligned PWM', 6, 1, { CMS: 1 }, '1000000110'],
    ['one pulse', 7, 2, { OPM: 1 }, '0011100000'],
  ])('make %s', (_, OC1M, CCR1, mode, expected) => {
    const b = tim1({ ARR: 4, CCR1, CCMR1: { OC1M }, CR1: { ...mode, CEN: 1 } });
    expect(levels(b, 10)).toEqual([expected]);
  });

  it('clear on a match, invert with CC1P, and let go of the pin when disabled', () => {
    const b = tim1({ CCR1: 2, CCMR1: { OC1M: 5 }, CCER: { CC1E: 1, CC1P: 1 }, CR1: { CEN: 1 } });
    write(b, { CCMR1: { OC1M: 2 } });
    expect(levels(b, 4)).toEqual(['0011']);
    write(b, { CCER: { CC1P: 1 } });
    expect(levels(b, 1)).toEqual(['0']);
  });

  it('queue no event for a steady PWM, and stay in phase', () => {
    const b = tim1({ PSC: 1, ARR: 4, CCR1: 2, CCMR1: { OC1M: 6 }, EGR: { UG: 1 }, CR1: { CEN: 1 } });
    b.advance(1e9 + 1);
    write(b, { SR: 0 });
    expect([b.quiet, ...levels(b, 12)]).toEqual([true, '111000000111']);
  });

  it('take a new duty at once, or with OC1PE at the update and without a glitch', () => {
    const direct = tim1({ ARR: 4, CCR1: 1, CCMR1: { OC1M: 6 }, CR1: { CEN: 1 } });
    direct.advance(2);
    write(direct, { CCR1: 4 });
    expect(levels(direct, 8)).toEqual(['11011110']);

    const b = tim1({ ARR: 4, CCR1: 1, CCMR1: { OC1M: 6, OC1PE: 1 }, CR1: { CEN: 1 } });
    const edges: number[] = [];
    const trace = new PinTrace(b.pin('PA8'), (_, cycle) => edges.push(cycle));
    write(b, { CCR1: 0 });
    b.advance(20);
    trace.flush();
    trace.stop();
    expect([edges, b.quiet]).toEqual([[1], true]);
  });

  it('are cleared by ETR until the next update', () => {
    const b = tim1({ ARR: 4, CCR1: 4, CCMR1: { OC1M: 6, OC1CE: 1 }, CR1: { CEN: 1 } });
    const etr = b.setUpPin('PA12', 1);
    b.advance(1);
    etr.drive('part', 1);
    etr.drive('part', 0);
    expect(levels(b, 9)).toEqual(['000011110']);
  });

  it('are the same when handed over as waveforms as when stepped through', () => {
    const [free, stepped] = [tim1({}), tim1({})];
    // An ADC that listens to the channel makes the timer step through its edges.
    stepped.enable('ADC1').put('ADC1.CR2', { ADON: 1, EXTEN: 1, EXTSEL: 0 });
    let seed = 1;
    const below = (limit: number) => (seed = (seed * 48271) % 0x7fffffff) % limit;
    const changes: (() => Writes)[] = [
      () => ({ CCR1: below(10) }),
      () => ({ ARR: 1 + below(8), CNT: 0 }),
      () => ({ PSC: below(3), RCR: below(3) }),
      () => ({ CCMR1: { OC1M: [1, 2, 3, 3, 6, 6, 6, 7][below(8)], OC1PE: below(2) } }),
      () => ({ CR1: { CEN: 1, ARPE: below(2), DIR: below(2), CMS: below(2) }, EGR: { UG: 1 } }),
      () => ({ CCER: { CC1E: 1, CC1NE: below(2), CC1P: below(2) }, BDTR: { MOE: 1, DTG: below(5) } }),
    ];
    for (let round = 0; round < 600; round++) {
      const [change, cycles] = [changes[below(changes.length)](), below(80)];
      for (const b of [free, stepped]) write(b, change);
      expect(levels(free, cycles, PAIR), `round ${round}`).toEqual(levels(stepped, cycles, PAIR));
      expect(free.get('TIM1.CNT')).toBe(stepped.get('TIM1.CNT'));
    }
  });
});

describe('an advanced timer', () => {
  const PWM = { ARR: 9, CCR1: 4, CCMR1: { OC1M: 6 }, CCER: { CC1E: 1, CC1NE: 1 }, CR1: { CEN: 1 } };

  it('delays each rising edge of a pair by the dead time', () => {
    const b = tim1({ BDTR: { MOE: 1, DTG: 2 }, ...PWM });
    b.advance(10);
    expect([...levels(b, 10, PAIR), b.quiet]).toEqual(['0011000000', '0000001111', true]);
  });

  it.each([
    [0x81, 130],
    [0xc1, 264],
    [0xe1, 528],
  ])('reads a DTG of %i as %i steps, which CKD stretches', (DTG, steps) => {
    const b = tim1({ ...PWM, ARR: 9999, CCR1: 5000, BDTR: { MOE: 1, DTG }, CR1: { CKD: 1, CEN: 1 } });
    b.advance(10_000 + 2 * steps - 1);
    expect(levels(b, 2)).toEqual(['01']);
  });

  it('drives nothing without MOE, and CH1N alone follows the reference', () => {
    const b = tim1({ ...PWM, BDTR: 0 });
    expect(levels(b, 10, PAIR)).toEqual(['0000000000', '0000000000']);
    write(b, { CCER: { CC1NE: 1 }, BDTR: { MOE: 1 } });
    expect(levels(b, 10, PAIR)).toEqual(['0000000000', '1111000000']);
  });

  it('goes idle on a break, and with AOE resumes at the update after it', () => {
    const BDTR = { MOE: 1, DTG: 2, BKE: 1, BKP: 1, OSSI: 1, AOE: 1 };
    const b = tim1({ BDTR, CR2: { OIS1N: 1 }, DIER: { BIE: 1 }, ...PWM });
    b.advance(3);
    b.pin('PA6').drive('part', 1);
    write(b, { SR: 0, BDTR });
    expect([b.raised, b.get('TIM1.BDTR.MOE')]).toEqual([[24], 0]);
    expect(levels(b, 12, PAIR)).toEqual(['000000000000', '001111111111']);
    b.pin('PA6').drive('part', 0);
    expect(b.get('TIM1.BDTR.MOE')).toBe(0);
    expect(levels(b, 10, PAIR)).toEqual(['0000000110', '1111100000']);
    write(b, { SR: 0 });
    expect([b.raised, b.get('TIM1.BDTR.MOE')]).toEqual([[], 1]);
  });

  it('holds preloaded modes and enables back until a commutation', () => {
    const b = tim1({ CCMR1: { OC1M: 5 }, CR2: { CCPC: 1 }, DIER: { COMIE: 1 } });
    write(b, { CCER: { CC1NE: 1 } });
    expect(levels(b, 1, PAIR)).toEqual(['1', '0']);
    write(b, { EGR: { COMG: 1 } });
    expect([...levels(b, 1, PAIR), b.raised]).toEqual(['0', '1', [26]]);
  });

  it('freezes what LOCK names, and no more', () => {
    const b = tim1({ BDTR: { DTG: 5, LOCK: 2 } });
    write(b, { BDTR: { MOE: 1 }, CR2: { OIS1: 1 }, CCER: { CC1E: 1, CC1P: 1 }, CCMR1: { OC1M: 6 } });
    expect(['BDTR', 'CR2', 'CCER', 'CCMR1'].map((name) => b.get(`TIM1.${name}`))).toEqual([0x8205, 0, 1, 0x60]);
  });
});
