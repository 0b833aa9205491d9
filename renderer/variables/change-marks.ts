export interface Reading<Key> {
  /** Which power-on, and which cycle of it. */
  run: number;
  cycles: number;
  /** Values that are written in different ways cannot be compared. */
  notation?: unknown;
  values: Map<Key, unknown>;
}

/** Tells which values differ from the last moment that was shown. An edit adds to the marks, since no time has passed. */
export class ChangeMarks<Key> {
  private latest: Reading<Key> | undefined;
  private marks = new Set<Key>();

  after(reading: Reading<Key>): ReadonlySet<Key> {
    const { latest } = this;
    const sameRun = latest?.run === reading.run;
    const sameMoment = sameRun && latest.cycles === reading.cycles;
    const earlier = sameRun && latest.notation === reading.notation ? latest.values : new Map<Key, unknown>();
    const changed = [...reading.values].filter(([key, value]) => earlier.has(key) && earlier.get(key) !== value);
    this.latest = reading;
    return (this.marks = new Set([...(sameMoment ? this.marks : []), ...changed.map(([key]) => key)]));
  }
}
