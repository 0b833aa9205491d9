/** A megabyte. */
const capacity = 65_536;
/** When it is full, each so many points of its older half give way to the few that keep their shape. */
const thinning = 8;

/** One value through a whole run, as the moments at which it changed. Older time is kept more coarsely. */
export class PlotHistory {
  private readonly times = new Float64Array(capacity);
  private readonly values = new Float64Array(capacity);
  private length = 0;

  record(seconds: number, value: number): void {
    if (this.length > 0 && Object.is(this.values[this.length - 1], value)) return;
    if (this.length === capacity) this.thin();
    this.times[this.length] = seconds;
    this.values[this.length++] = value;
  }

  forgetAfter(seconds: number): void {
    this.length = this.countUpTo(seconds);
  }

  /** Pairs of a time and a value, from the one that holds at `from`. Each column keeps its extremes and its last. */
  read(from: number, to: number, columns: number): Float64Array {
    const { times, values } = this;
    const columnOf = (index: number) => Math.floor(((times[index] - from) / (to - from)) * columns);
    const points = [];
    const end = this.countUpTo(to);
    for (let first = Math.max(0, this.countUpTo(from) - 1), next; first < end; first = next) {
      for (next = first + 1; next < end && columnOf(next) === columnOf(first);) next++;
      for (const index of this.outline(first, next)) points.push(Math.max(from, times[index]), values[index]);
    }
    return Float64Array.from(points);
  }

  private countUpTo(seconds: number): number {
    let count = this.length;
    while (count > 0 && this.times[count - 1] > seconds) count--;
    return count;
  }

  /** The least, the greatest and the last of some points, in order. */
  private outline(first: number, end: number): number[] {
    const { values } = this;
    let [least, greatest] = [first, first];
    for (let index = first + 1; index < end; index++) {
      if (values[index] < values[least] || Number.isNaN(values[least])) least = index;
      if (values[index] > values[greatest] || Number.isNaN(values[greatest])) greatest = index;
    }
    return [...new Set([least, greatest, end - 1])].sort((a, b) => a - b);
  }

  private thin(): void {
    const { times, values } = this;
    let kept = 1;
    for (let first = 1; first < capacity;) {
      const end = first + (first < capacity / 2 ? thinning : 1);
      for (const index of this.outline(first, end)) [times[kept], values[kept++]] = [times[index], values[index]];
      first = end;
    }
    this.length = kept;
  }
}
