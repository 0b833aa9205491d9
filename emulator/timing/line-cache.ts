import type { LinearMemory } from '../memory/linear-memory';

export const MOST_LINES = 0x4_0000;
const MOST_PLACES = 64;
export const GROUP_PLACES = 8;
/** The line that an empty place holds. */
const NOWHERE = MOST_LINES - 1;

/**
 * Where a cache keeps things, from its start in linear memory. A place is known by its tag, which is one more than the
 * offset of its word in the first two tables, and so never 0.
 */
export const CacheLayout = {
  /** A word for each place: the stamp of its last use, plus its tag. */
  uses: 0,
  /** A word for each place: its line. */
  lines: 4 * MOST_PLACES,
  /** For translated code, a word for each group of places: none of its uses is lower. */
  bounds: 8 * MOST_PLACES,
  /** A byte for each line of flash: the tag of the place that holds it, or 0. */
  tags: 9 * MOST_PLACES,
} as const;

/** Stamps are multiples of this, which leaves room for a tag. */
export const STAMP_STEP = 0x100;
/** `renumber` and `restore` give no stamp above this. */
export const LAST_OLD_STAMP = MOST_PLACES * STAMP_STEP;

const tagOf = (place: number) => 4 * place + 1;

/**
 * Which lines a fully associative cache holds, with the least recently used one replaced. A hit is one store, and the
 * lowest word among the uses names the place to give up.
 */
export class LineCache {
  private readonly uses: Uint32Array;
  private readonly lines: Int32Array;
  private readonly bounds: Int32Array;
  private readonly tags: Uint8Array;

  constructor(linear: LinearMemory, offset: number, capacity: number) {
    this.uses = new Uint32Array(linear.wasm.buffer, offset + CacheLayout.uses, capacity);
    this.lines = linear.words(offset + CacheLayout.lines, capacity);
    this.bounds = linear.words(offset + CacheLayout.bounds, capacity / GROUP_PLACES);
    this.tags = new Uint8Array(linear.wasm.buffer, offset + CacheLayout.tags, MOST_LINES);
    this.clear();
  }

  holds(line: number): boolean {
    return this.tags[line] !== 0;
  }

  /** Brings the line in, if need be. Each stamp must be higher than the last. */
  use(line: number, stamp: number): void {
    const tag = this.tags[line] || this.admit(line);
    this.uses[tag >> 2] = stamp + tag;
  }

  /** Lets stamps begin again. Only their order matters. */
  renumber(): void {
    this.restore(this.save());
  }

  clear(): void {
    const { bounds, lines, tags, uses } = this;
    for (let group = 0; group < bounds.length; group++) bounds[group] = tagOf(group * GROUP_PLACES);
    for (let place = 0; place < uses.length; place++) {
      tags[lines[place]] = 0;
      lines[place] = NOWHERE;
      uses[place] = tagOf(place);
    }
  }

  /** The lines that are held, the least recently used first. */
  save(): number[] {
    const held = [];
    for (const use of this.uses.slice().sort()) if (use >= STAMP_STEP) held.push(this.lines[(use % STAMP_STEP) >> 2]);
    return held;
  }

  restore(saved: number[]): void {
    this.clear();
    for (let place = 0; place < saved.length; place++) {
      this.put(saved[place], tagOf(place));
      this.use(saved[place], (place + 1) * STAMP_STEP);
    }
  }

  private admit(line: number): number {
    const { uses } = this;
    let oldest = 0;
    for (let place = 1; place < uses.length; place++) if (uses[place] < uses[oldest]) oldest = place;
    this.put(line, tagOf(oldest));
    return tagOf(oldest);
  }

  private put(line: number, tag: number): void {
    const { lines, tags } = this;
    tags[lines[tag >> 2]] = 0;
    tags[line] = tag;
    lines[tag >> 2] = line;
  }
}
