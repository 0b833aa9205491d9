/**
 * High for the first `width` ticks of every `period`, counted from the tick `start`, which may lie ahead: the pattern
 * repeats both ways. It follows its clock through changes of rate, and freezes when that stops.
 */
export interface Waveform {
  readonly start: number;
  readonly period: number;
  readonly width: number;
  /** The `name` of the clock whose ticks these are. Default: the core's. */
  readonly clock?: string;
}

/**
 * A serial frame, which needs no event for each bit: from the tick `start`, `count` cells (32 at most) of `cell` ticks,
 * in which the level is each bit of `levels` in turn, from bit 0. After that the level is `rest`.
 */
export interface Burst {
  readonly start: number;
  readonly cell: number;
  readonly count: number;
  readonly levels: number;
  readonly rest: 0 | 1;
  readonly clock?: string;
}

/** Levels that follow a clock. */
export type Pattern = Waveform | Burst;

export function isBurst(signal: Pattern | number | undefined): signal is Burst {
  return typeof signal === 'object' && 'levels' in signal;
}

function cellAt({ start, cell, count }: Burst, tick: number): number {
  return Math.max(0, Math.min(count, Math.floor((tick - start) / cell)));
}

function levelInCell({ count, levels, rest }: Burst, cell: number): 0 | 1 {
  if (cell >= count) return rest;
  return (levels >>> cell) & 1 ? 1 : 0;
}

function burstEdgeAfter(burst: Burst, tick: number): number {
  const present = cellAt(burst, tick);
  const level = levelInCell(burst, present);
  for (let cell = present + 1; cell <= burst.count; cell++) {
    if (levelInCell(burst, cell) !== level) return Math.ceil(burst.start + cell * burst.cell);
  }
  return Infinity;
}

function burstHighTicks(burst: Burst, tick: number): number {
  const present = cellAt(burst, tick);
  let highCells = 0;
  for (let cell = 0; cell < present; cell++) highCells += (burst.levels >>> cell) & 1;
  return highCells * burst.cell + (tick - burst.start - present * burst.cell) * levelInCell(burst, present);
}

function sameBurst(a: Burst, b: Burst): boolean {
  return a.cell === b.cell && a.count === b.count && a.levels === b.levels && a.rest === b.rest;
}

function phaseAt({ start, period }: Waveform, tick: number): number {
  const phase = (tick - start) % period;
  return phase < 0 ? phase + period : phase;
}

export function levelAt(waveform: Pattern, tick: number): 0 | 1 {
  if (isBurst(waveform)) return levelInCell(waveform, cellAt(waveform, tick));
  return phaseAt(waveform, tick) < waveform.width ? 1 : 0;
}

/** The first tick after this one at which the level changes, or Infinity. */
export function edgeAfter(waveform: Pattern, tick: number): number {
  if (isBurst(waveform)) return burstEdgeAfter(waveform, tick);
  const { period, width } = waveform;
  if (width <= 0 || width >= period) return Infinity;
  const phase = phaseAt(waveform, tick);
  return tick - phase + (phase < width ? width : period);
}

export function highTicksBetween(waveform: Pattern, from: number, to: number): number {
  if (isBurst(waveform)) return burstHighTicks(waveform, to) - burstHighTicks(waveform, from);
  const { start, period, width } = waveform;
  const upTo = (tick: number) => Math.floor((tick - start) / period) * width + Math.min(phaseAt(waveform, tick), width);
  return upTo(to) - upTo(from);
}

export function sameWaveform(a: Pattern, b: Pattern): boolean {
  if (a.start !== b.start || a.clock !== b.clock) return false;
  if (isBurst(a) || isBurst(b)) return isBurst(a) && isBurst(b) && sameBurst(a, b);
  return a.period === b.period && a.width === b.width;
}
