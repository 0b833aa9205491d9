/** What V8 takes for an object and for its entry in the map here, rounded up. */
const OBJECT_BYTES = 96;
const VIEW_BYTES = 160;
/** A pointer, and the box of a number that is no small integer. */
const SLOT_BYTES = 8;
const BOX_BYTES = 16;
const MAP_ENTRY_BYTES = 48;

function contentsOf(object: object): readonly unknown[] {
  if (Array.isArray(object)) return object;
  if (ArrayBuffer.isView(object)) return [object.buffer];
  if (object instanceof Map) return [...object.values()];
  return Object.getPrototypeOf(object) === Object.prototype ? Object.values(object) : [];
}

function ownBytes(object: object, contents: readonly unknown[]): number {
  if (object instanceof ArrayBuffer) return OBJECT_BYTES + object.byteLength;
  if (ArrayBuffer.isView(object)) return VIEW_BYTES;
  let bytes = OBJECT_BYTES + contents.length * (object instanceof Map ? MAP_ENTRY_BYTES : SLOT_BYTES);
  for (const value of contents) if (typeof value === 'number' && value !== (value << 1) >> 1) bytes += BOX_BYTES;
  return bytes;
}

/** The memory that a set of unchanging data takes. What they share counts once. Instances of classes are not followed. */
export class Footprint {
  bytes = 0;
  private readonly references = new Map<object, number>();

  add(data: unknown): void {
    this.count(data, 1);
  }

  remove(data: unknown): void {
    this.count(data, -1);
  }

  private count(data: unknown, change: 1 | -1): void {
    if (typeof data !== 'object' || data === null) return;
    const before = this.references.get(data) ?? 0;
    const after = before + change;
    if (after > 0) this.references.set(data, after);
    else this.references.delete(data);
    if (before > 0 && after > 0) return;
    const contents = contentsOf(data);
    this.bytes += change * ownBytes(data, contents);
    for (const value of contents) if (typeof value === 'object') this.count(value, change);
  }
}
