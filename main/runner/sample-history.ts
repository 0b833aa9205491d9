import type { Counters } from '../../emulator/options';
import { sampleColumns, type SampleRows } from '../protocol/samples';

const width = sampleColumns.length;
const rowsPerLevel = 4096;
/** Levels run from 4 ns to 4.5 hours between rows. Powers of two, so that each cell lies within one coarser cell. */
const finestPower = -28;
const coarsestPower = 14;
/** How far before a span its first interval may begin, as a share of the span. */
const maxOverhang = 1 / 8;

/** A ring that keeps the first sample in each cell of `resolution` seconds. */
class Level {
  private readonly rows = new Float64Array(rowsPerLevel * width);
  /** The rows from `first` up to `written` are held. */
  private first = 0;
  private written = 0;
  private lastCell = -1;

  constructor(readonly resolution: number) {}

  offer(row: Float64Array): boolean {
    const cell = Math.floor(row[0] / this.resolution);
    if (cell === this.lastCell) return false;
    this.lastCell = cell;
    this.rows.set(row, (this.written++ % rowsPerLevel) * width);
    this.first = Math.max(this.first, this.written - rowsPerLevel);
    return true;
  }

  forgetAfter(seconds: number): void {
    while (this.written > this.first && this.timeOf(this.written - 1) > seconds) this.written--;
    this.lastCell = this.written > this.first ? Math.floor(this.timeOf(this.written - 1) / this.resolution) : -1;
  }

  reaches(seconds: number): boolean {
    return this.first === 0 || (this.written > this.first && this.timeOf(this.first) <= seconds);
  }

  /** The rows between two times, and those that open the first of their intervals and close the last. */
  between(from: number, to: number): Float64Array[] {
    const found = [];
    for (let index = this.written - 1; index >= this.first; index--) {
      const at = (index % rowsPerLevel) * width;
      if (this.rows[at] >= to) found.pop();
      found.push(this.rows.subarray(at, at + width));
      if (this.rows[at] <= from) break;
    }
    return found.reverse();
  }

  private timeOf(index: number): number {
    return this.rows[(index % rowsPerLevel) * width];
  }
}

/** The counters over a whole run in a fixed 11 MB: recent time in fine detail, and older time more coarsely. */
export class SampleHistory {
  private readonly levels: Level[] = [];
  private readonly latest = new Float64Array(width);

  constructor() {
    for (let power = finestPower; power <= coarsestPower; power++) this.levels.push(new Level(2 ** power));
  }

  record(seconds: number, counters: Counters): void {
    this.latest[0] = seconds;
    for (let column = 1; column < width; column++) {
      this.latest[column] = counters[sampleColumns[column] as keyof Counters];
    }
    for (const level of this.levels) if (!level.offer(this.latest)) break;
  }

  /** For a machine that has gone back. A sample of its present must follow. */
  forgetAfter(seconds: number): void {
    for (const level of this.levels) level.forgetAfter(seconds);
  }

  /** The `span` seconds up to `end` or the latest sample, in about `maxIntervals` intervals at most. */
  recent(span: number, maxIntervals: number, end = Infinity): SampleRows {
    const to = Math.min(Math.max(end, span), this.latest[0]);
    const suits = (level: Level) => level.resolution * maxIntervals >= span && level.reaches(to - span);
    const rows = (this.levels.find(suits) ?? this.levels.at(-1)!).between(to - span, to);
    const upToNow = to === this.latest[0];
    // An interval from before the sampling became fine would swamp the totals with time that is not shown.
    if (upToNow && rows.length > 2 && rows[0][0] < to - span * (1 + maxOverhang)) rows.shift();
    if (rows.length > 0 && rows.at(-1)![0] < to) {
      // The unfinished interval joins the one before it: alone, a sliver of time would show as a spike.
      if (rows.length > 1) rows.pop();
      rows.push(this.latest);
    }
    const packed = new Float64Array(rows.length * width);
    rows.forEach((row, index) => packed.set(row, index * width));
    return packed;
  }
}
