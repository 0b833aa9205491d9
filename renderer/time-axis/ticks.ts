import { type ClockRate, cycleAt, secondsAt, type TimeRange } from '../../main/protocol/time';
import { grouped } from '../format';
import { spanOf } from './range';

export interface Ruler {
  unit: 'time' | 'cycle';
  ticks: { seconds: number; label: string }[];
}

/** A range of fewer cycles than this is ruled in cycles. */
const mostRuledCycles = 2000;
const pixelsPerCharacter = 6;
const labelGap = 22;

/** 1, 2 or 5 times a power of ten. */
function roundStepAbove(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((factor) => factor * power >= least)! * power;
}

/** In the unit that suits `largest`, with the decimals that tell times `step` apart. */
function timeLabel(seconds: number, step: number, largest = seconds): string {
  const [size, unit] = largest >= 1 ? [1, 's'] : largest >= 1e-3 ? [1e-3, 'ms'] : [1e-6, 'µs'];
  const decimals = Math.max(0, Math.ceil(-Math.log10(step / size) - 1e-9));
  const digits = (seconds / size).toFixed(decimals).replace(/(?<=\.(?:\d{3})+)(?=\d)/g, '\u202f');
  return `${digits} ${unit}`;
}

/** Round values from `from` to `to`, as close together as their labels allow. */
function rule(from: number, to: number, pixels: number, finest: number, label: (at: number, step: number) => string) {
  const stepFor = (characters: number) =>
    roundStepAbove(Math.max(finest, ((to - from) * (characters * pixelsPerCharacter + labelGap)) / pixels));
  const step = stepFor(label(to, stepFor(4)).length);
  const first = Math.ceil(from / step - 1e-6);
  return Array.from({ length: Math.floor(to / step + 1e-6) - first + 1 }, (_, index) => {
    const at = Math.abs((first + index) * step);
    return { at, label: label(at, step) };
  });
}

export function rulerFor(range: TimeRange, pixels: number, rates: readonly ClockRate[]): Ruler {
  if (!(spanOf(range) > 0 && pixels > 0)) return { unit: 'time', ticks: [] };
  const [first, last] = [cycleAt(rates, range.from), cycleAt(rates, range.to)];
  if (first !== undefined && last !== undefined && last - first < mostRuledCycles) {
    const ticks = rule(first, last, pixels, 1, grouped);
    return {
      unit: 'cycle',
      ticks: ticks.map(({ at, label }) => ({ seconds: secondsAt(rates, at) ?? range.from, label })),
    };
  }
  const ticks = rule(range.from, range.to, pixels, 0, (at, step) => timeLabel(at, step, range.to));
  return { unit: 'time', ticks: ticks.map(({ at, label }) => ({ seconds: at, label })) };
}
