import { levelAt, type Waveform } from '../../../pins/waveform';
import type { Counter, Setup } from './counter';
import { CompareMode } from './settings';

/** A level that stays, or a waveform. */
export type Shape = number | Waveform;

/** `start` is kept within the first period, so that equal waveforms compare equal. */
function wave(start: number, period: number, width: number, clock: string | undefined): Waveform {
  return { start: ((start % period) + period) % period, period, width, clock };
}

export function inverted(shape: Shape, invert = 1): Shape {
  if (!invert) return shape;
  if (typeof shape === 'number') return 1 - shape;
  const { start, period, width, clock } = shape;
  return wave(start + width, period, period - width, clock);
}

export function withLateRise(shape: Shape, ticks: number): Shape {
  if (typeof shape === 'number') return shape;
  const { start, period, width, clock } = shape;
  return width > ticks ? wave(start + ticks, period, width - ticks, clock) : 0;
}

export function levelOf(shape: Shape, tick: number): number {
  return typeof shape === 'number' ? shape : levelAt(shape, tick);
}

/** Whether the next update will change the channel's timing, or stop it. */
function changesAtUpdate({ count }: Counter, { settings, preload }: Setup, index: number): boolean {
  if (settings.updateDisabled) return false;
  if (settings.onePulse || ((count.cleared | count.hastened) >> index) & 1) return true;
  return (
    count.top !== preload.top || count.divisor !== preload.divisor || count.compares[index] !== preload.compares[index]
  );
}

/** Where in the period a channel's reference changes, in counts. */
function edgePositions({ count }: Counter, centred: boolean, toggles: boolean, compare: number): number[] {
  const { top, down } = count;
  if (compare > top) return [];
  if (centred && compare > 0 && compare < top) return [compare, 2 * top - compare];
  if (centred) return toggles ? [compare] : [];
  const match = down ? top - compare : compare;
  if (toggles) return [match];
  return match === 0 ? [] : [0, match];
}

/** What OCxREF does from now on if the timer is left alone, or undefined if no one shape describes that. */
export function referenceShape(counter: Counter, setup: Setup, index: number, clock: string): Shape | undefined {
  const { count, period } = counter;
  const { mode } = setup.settings.channels[index];
  const level = (count.references >> index) & 1;
  const toggles = mode === CompareMode.toggle;
  if (!counter.running) return level;
  if (mode === CompareMode.setOnMatch) return level === 1 ? 1 : undefined;
  if (mode === CompareMode.clearOnMatch) return level === 0 ? 0 : undefined;
  if (!toggles && mode < CompareMode.pwm1) return (count.cleared >> index) & 1 ? undefined : level;

  const { value, down, top, divisor } = count;
  const centred = setup.settings.centreMode !== 0;
  const position = !down ? value : centred ? period - value : top - value;
  const offCourse = value > top || (centred && value === (down ? 0 : top));
  if (offCourse || changesAtUpdate(counter, setup, index)) return undefined;

  const edges = edgePositions(counter, centred, toggles, count.compares[index]);
  if (edges.length === 0) return level;
  const start = count.tick - count.phase + (edges[0] - position) * divisor;
  const shape =
    edges.length === 1
      ? wave(start, 2 * period * divisor, period * divisor, clock)
      : wave(start, period * divisor, (edges[1] - edges[0]) * divisor, clock);
  return inverted(shape, levelAt(shape, count.tick) ^ level);
}
