import type { TimeAxis } from './axis.svelte';
import { spanOf, timeAt } from './range';

const zoomPerWheelPixel = 0.004;
const wheelLinePixels = 30;
/** A press that moves less than this is a click, which picks a moment. */
const leastDragPixels = 3;
const snapPixels = 6;

/** Moves the picked moment if there is one, and otherwise the range. */
function nudge(axis: TimeAxis, direction: number): void {
  if (axis.picked) axis.pick(axis.picked.seconds + (direction * spanOf(axis.range)) / 50);
  else axis.pan(direction / 5);
}

const keys: Record<string, (axis: TimeAxis) => void> = {
  ArrowLeft: (axis) => nudge(axis, -1),
  ArrowRight: (axis) => nudge(axis, 1),
  Enter: (axis) => (axis.picked ? axis.goBack() : axis.pick(timeAt(axis.range, 0.5))),
  '+': (axis) => axis.zoom(2),
  '=': (axis) => axis.zoom(2),
  '-': (axis) => axis.zoom(1 / 2),
  Home: (axis) => axis.choose('all'),
  End: (axis) => (axis.end = undefined),
  Escape: (axis) => (axis.picked ? axis.unpick() : (axis.cursors = undefined)),
};

/**
 * Lets the pointer and keys move `axis` on `surface`. `track` is as wide as the range, and a drag that begins on it
 * measures, as does any drag with Shift. The cursors snap to `landmarks`. Returns a function that undoes this.
 */
export function followGestures(
  surface: HTMLElement,
  track: HTMLElement,
  axis: TimeAxis,
  landmarks: () => readonly number[],
): () => void {
  const listening = new AbortController();
  const listen = <Name extends keyof HTMLElementEventMap>(name: Name, on: (event: HTMLElementEventMap[Name]) => void) =>
    surface.addEventListener(name, on, { signal: listening.signal, passive: false });

  const shareUnder = ({ clientX }: MouseEvent) => (clientX - track.getBoundingClientRect().left) / track.clientWidth;
  const timeUnder = (event: MouseEvent) => timeAt(axis.range, Math.min(1, Math.max(0, shareUnder(event))));
  const snap = (seconds: number) =>
    axis.snap(seconds, landmarks(), (snapPixels / track.clientWidth) * spanOf(axis.range));
  let drag: ((event: PointerEvent) => void) | undefined;
  /** The moment under a press that has not moved. */
  let pressed: number | undefined;

  function measureFrom(press: PointerEvent) {
    const first = timeUnder(press);
    axis.cursors = axis.picked = undefined;
    if (axis.live && axis.span !== 'all') axis.end = axis.now;
    // Both are snapped each time, since the landmarks of a range that has only just stopped arrive after the press.
    return (event: PointerEvent) => (axis.cursors = [snap(first), snap(timeUnder(event))]);
  }

  function panFrom(press: PointerEvent) {
    const { range } = axis;
    pressed = timeUnder(press);
    return ({ clientX }: PointerEvent) => {
      if (Math.abs(clientX - press.clientX) >= leastDragPixels) pressed = undefined;
      const shift = ((press.clientX - clientX) / track.clientWidth) * spanOf(range);
      if (pressed === undefined) axis.show({ from: range.from + shift, to: range.to + shift });
    };
  }

  listen('pointerdown', (event) => {
    const target = event.target as Element;
    if (event.button !== 0 || shareUnder(event) < 0 || shareUnder(event) > 1 || target.closest('button')) return;
    drag = event.shiftKey || track.contains(target) ? measureFrom(event) : panFrom(event);
    target.setPointerCapture(event.pointerId);
  });
  listen('pointerup', () => pressed !== undefined && axis.pick(snap(pressed)));
  listen('lostpointercapture', () => (drag = pressed = undefined));
  listen('pointermove', (event) => {
    drag?.(event);
    axis.pointer = shareUnder(event) < 0 ? undefined : timeUnder(event);
  });
  listen('pointerleave', () => (axis.pointer = undefined));
  listen('dblclick', (event) => {
    if (shareUnder(event) < 0) return;
    axis.picked = undefined;
    axis.zoom(4, timeUnder(event));
  });

  listen('wheel', (event) => {
    // Over the labels, the wheel scrolls the lanes.
    if (shareUnder(event) < 0) return;
    event.preventDefault();
    const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : wheelLinePixels;
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      axis.pan(((event.deltaX || event.deltaY) * scale) / track.clientWidth);
    } else axis.zoom(Math.exp(-event.deltaY * scale * zoomPerWheelPixel), timeUnder(event));
  });

  listen('keydown', (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Enter' && event.target !== surface) return;
    event.preventDefault();
    keys[event.key](axis);
  });
  return () => listening.abort();
}
