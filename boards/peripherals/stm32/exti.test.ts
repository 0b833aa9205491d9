import { expect, it } from 'vitest';
import { PinTrace } from '../../pins/pin-trace';
import { SystemBench } from './testing/system-bench';

it('interrupts on the chosen edge of the chosen port, each time', () => {
  const chip = new SystemBench('nucleo-f401re').enable('SYSCFG');
  chip.put('EXTI.IMR', 1 << 13);
  chip.put('EXTI.FTSR', 1 << 13);
  chip.set('B1', 1);
  chip.put('SYSCFG.EXTICR4', { EXTI13: 2 });
  for (let round = 0; round < 2; round++) {
    chip.set('B1', 0);
    expect(chip.raised).toEqual([]);
    chip.set('B1', 1);
    expect([chip.raised, chip.get('EXTI.PR')]).toEqual([[40], 1 << 13]);
    chip.put('EXTI.PR', 1 << 13);
  }
});

it('sends an event without pending anything', () => {
  const chip = new SystemBench();
  for (const register of ['EMR', 'RTSR', 'FTSR']) chip.put(`EXTI.${register}`, 1);
  chip.set('B1', 1);
  chip.set('B1', 0);
  expect([chip.events, chip.get('EXTI.PR'), chip.raised]).toEqual([2, 0, []]);
});

it('interrupts from SWIER, which clearing PR clears', () => {
  const chip = new SystemBench();
  chip.put('EXTI.IMR', 1 << 7);
  chip.put('EXTI.SWIER', 1 << 7);
  expect(chip.raised).toEqual([23]);
  chip.put('EXTI.PR', 1 << 7);
  expect([chip.raised, chip.get('EXTI.SWIER')]).toEqual([[], 0]);
});

it("sees a waveform's edges at the cycles that a trace gives, and queues none that it would ignore", () => {
  const chip = new SystemBench();
  const pin = chip.pin('PA1');
  const traced: number[] = [];
  const trace = new PinTrace(pin, (level, cycle) => level && traced.push(cycle));
  pin.drive('part', { start: 30, period: 100, width: 10 });
  chip.put('EXTI.RTSR', 2);
  expect(chip.quiet).toBe(true);
  chip.put('EXTI.IMR', 2);
  const seen = [];
  for (let cycle = 1; cycle < 300; cycle++) {
    chip.advance(1);
    if (chip.raised.length === 0) continue;
    seen.push(cycle);
    expect(chip.quiet).toBe(true);
    chip.put('EXTI.PR', 2);
  }
  trace.flush();
  expect([seen, traced]).toEqual([
    [30, 130, 230],
    [30, 130, 230],
  ]);
});
