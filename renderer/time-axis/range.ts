import type { TimeRange } from '../../main/protocol/time';

export const spanOf = ({ from, to }: TimeRange) => to - from;

/** Where a moment lies in a range: 0 at its start and 1 at its end. */
export const shareAt = (range: TimeRange, seconds: number) => (seconds - range.from) / spanOf(range);

export const timeAt = (range: TimeRange, share: number) => range.from + share * spanOf(range);

/** `span` wide, with `anchor` staying where it is on screen. */
export function zoomed(range: TimeRange, span: number, anchor: number): TimeRange {
  const from = anchor - shareAt(range, anchor) * span;
  return { from, to: from + span };
}

/** Slid, and if need be narrowed, to lie between power-on and `now`. */
export function confined(range: TimeRange, now: number): TimeRange {
  const span = Math.min(spanOf(range), now);
  const to = Math.min(now, Math.max(range.to, span));
  return { from: to - span, to };
}

/** Undefined if none of the moments is within `reach`. */
export function nearest(moments: readonly number[], seconds: number, reach: number): number | undefined {
  const distance = (moment: number) => Math.abs(moment - seconds);
  return moments.filter((moment) => distance(moment) <= reach).sort((a, b) => distance(a) - distance(b))[0];
}

/** Kept near the screen, since a browser cannot place a box millions of pixels away. */
export function pixelAt(range: TimeRange, seconds: number, pixels: number): number {
  return Math.min(pixels + 2, Math.max(-2, shareAt(range, seconds) * pixels));
}
