import { PAGE_BYTES, type Pages, restorePages, savePages } from '../state/pages';

/** Some of the profile as it was. `pages` is the bulk of it, in a form whose size a history can count. */
export interface SavedProfile {
  readonly pages: readonly Pages[];
  readonly restore: () => void;
}

/** Saves the numbers in a growing list of records. Those that have not changed are shared with the last time. */
export class SavedFigures<Field extends string> {
  private last: Pages | undefined;

  constructor(private readonly fields: readonly Field[]) {}

  save(records: Iterable<Record<Field, number>>, count: number): Pages {
    const figures = this.roomFor(count);
    let at = 0;
    for (const record of records) for (const field of this.fields) figures[at++] = record[field];
    return (this.last = savePages(new Int32Array(figures.buffer), this.last));
  }

  restore(records: Iterable<Record<Field, number>>, count: number, pages: Pages): void {
    const figures = this.roomFor(count);
    restorePages(new Int32Array(figures.buffer), (this.last = pages));
    let at = 0;
    for (const record of records) for (const field of this.fields) record[field] = figures[at++];
  }

  private roomFor(count: number): Float64Array {
    const bytes = count * this.fields.length * Float64Array.BYTES_PER_ELEMENT;
    return new Float64Array(new ArrayBuffer(Math.ceil(bytes / PAGE_BYTES) * PAGE_BYTES));
  }
}

/** Takes a map that has only grown back to an earlier size. */
export function keepFirst(map: Map<unknown, unknown>, count: number): void {
  if (map.size > count) for (const key of [...map.keys()].slice(count)) map.delete(key);
}
