import type { Rectangle } from 'electron';
import { z } from 'zod';

export const smallest = { width: 960, height: 600 };
const roomy = { width: 1440, height: 900 };
/** More than a title bar and a menu bar take. */
const frameHeight = 64;

const placement = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximised: z.boolean() });
export type Placement = z.infer<typeof placement>;

const overlap = (a: Rectangle, b: Rectangle) =>
  Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
  Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(value, most));

/** Where the window opens: where it was, as far as today's screens allow. `screens` are work areas, the main one first. */
export function placeWindow(saved: unknown, screens: Rectangle[]) {
  const { data: last } = placement.safeParse(saved);
  if (!last) {
    const [{ width, height }] = screens;
    const cramped = width < roomy.width || height < roomy.height + frameHeight;
    const size = { width: Math.min(roomy.width, width), height: Math.min(roomy.height, height - frameHeight) };
    return { bounds: { ...size, useContentSize: true }, maximised: cramped };
  }
  const screen = screens.reduce((best, other) => (overlap(last, other) > overlap(last, best) ? other : best));
  const width = clamp(last.width, smallest.width, screen.width);
  const height = clamp(last.height, smallest.height, screen.height);
  const x = clamp(last.x, screen.x, screen.x + screen.width - width);
  const y = clamp(last.y, screen.y, screen.y + screen.height - height);
  return { bounds: { x, y, width, height }, maximised: last.maximised };
}
