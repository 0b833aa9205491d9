import type { LinearMemory } from '../memory/linear-memory';

export const MOST_LINES = 0x4_0000;

/** Where a cache keeps things, from its start in linear memory. Uses are numbered from 1 as they come. */
export const CacheLayout = {
  /** The number of the latest use. */
  latest: 0,
  /** A line is held unless its last use came before this one. */
  oldest: 4,
  /** A word for each line of flash: its last use. */
  lastUses: 64,
  /** A byte for each use, set to `SUPERSEDED` when its line is hit again. */
  uses: 64 + 4 * MOST_LINES,
} as const;

export const SUPERSEDED = 0xff;
/** Uses are numbered afresh past this. The longest slice of translated code adds no more than 2²³. */
const MOST_USES = 1 << 20;
const [LATEST, OLDEST] = [CacheLayout.latest / 4, CacheLayout.oldest / 4];

/**
 * Which lines a fully associative cache holds, with the least recently used one replaced. To replace a line is only to
 * move `oldest` past the first use that is not superseded, so neither a hit nor a miss has to search.
 */
export class LineCache {
  private readonly words: Int32Array;
  private readonly lastUses: Int32Array;
  private readonly uses: Uint8Array;
  private lineCount = 0;

  constructor(
    linear: LinearMemory,
    offset: number,
    private readonly capacity: number,
  ) {
    this.words = linear.words(offset, 2);
    this.lastUses = linear.words(offset + CacheLayout.lastUses, MOST_LINES);
    this.uses = new Uint8Array(linear.wasm.buffer, offset + CacheLayout.uses);
    this.clear();
  }

  /** Lines below this may be used. */
  cover(lineCount: number): void {
    this.lineCount = Math.max(this.lineCount, lineCount);
  }

  holds(line: number): boolean {
    return this.lastUses[line] >= this.words[OLDEST];
  }

  /** Brings the line in, if need be. */
  use(line: number): void {
    const { lastUses, uses, words } = this;
    if (this.holds(line)) uses[lastUses[line]] = SUPERSEDED;
    else while (uses[words[OLDEST]++] === SUPERSEDED);
    lastUses[line] = ++words[LATEST];
  }

  /** Keeps the uses within their table. Only their order matters. */
  rewind(): void {
    if (this.words[LATEST] > MOST_USES) this.restore(this.save());
  }

  /** The first uses are of no line, and stand for the empty places. */
  clear(): void {
    const { capacity, words } = this;
    if (words[LATEST] === capacity) return;
    this.lastUses.fill(0, 0, this.lineCount);
    this.uses.fill(0, 0, words[LATEST]);
    words[OLDEST] = 1;
    words[LATEST] = capacity;
  }

  /** The lines that are held, the least recently used first. */
  save(): number[] {
    const { capacity, lastUses, lineCount, words } = this;
    const oldest = words[OLDEST];
    const held = [];
    for (let line = 0; line < lineCount && held.length < capacity; line++)
      if (lastUses[line] >= oldest) held.push(line);
    return held.sort((a, b) => lastUses[a] - lastUses[b]);
  }

  restore(saved: number[]): void {
    this.clear();
    for (const line of saved) this.use(line);
  }
}
