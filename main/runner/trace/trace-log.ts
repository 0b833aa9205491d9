export interface TraceEntry {
  cycle: number;
  seconds: number;
  words: [number, number, number, number];
}

const times = 3;
const words = 4;

/**
 * The latest entries of a recording, in bounded memory. Each has a `position` that never falls as the run goes on, by
 * which the log follows the machine back into its past.
 */
export class TraceLog {
  /** Entries are numbered from the start of the recording. */
  first = 0;
  end = 0;
  private readonly times: Float64Array;
  private readonly words: Uint32Array;

  constructor(private readonly capacity: number) {
    this.times = new Float64Array(capacity * times);
    this.words = new Uint32Array(capacity * words);
  }

  add(position: number, cycle: number, seconds: number, a: number, b: number, c = 0, d = 0): void {
    const slot = this.end % this.capacity;
    const [time, word] = [slot * times, slot * words];
    this.times[time] = position;
    this.times[time + 1] = cycle;
    this.times[time + 2] = seconds;
    this.words[word] = a;
    this.words[word + 1] = b;
    this.words[word + 2] = c;
    this.words[word + 3] = d;
    this.end++;
    this.first = Math.max(this.first, this.end - this.capacity);
  }

  dropAfter(position: number): void {
    let [low, high] = [this.first, this.end];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.times[(middle % this.capacity) * times] <= position) low = middle + 1;
      else high = middle;
    }
    this.end = low;
  }

  /** Up to `count` entries from the number `from`, or the last ones. */
  read(count: number, from = Infinity): { from: number; entries: TraceEntry[] } {
    const start = Math.max(this.first, Math.min(from, this.end - count));
    const entries = Array.from({ length: Math.min(count, this.end - start) }, (_, index): TraceEntry => {
      const slot = (start + index) % this.capacity;
      const [a, b, c, d] = this.words.subarray(slot * words, (slot + 1) * words);
      return { cycle: this.times[slot * times + 1], seconds: this.times[slot * times + 2], words: [a, b, c, d] };
    });
    return { from: start, entries };
  }
}
