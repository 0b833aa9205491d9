export type AccessSize = 1 | 2 | 4;

/** Something on the bus that is not memory. Accesses arrive aligned, at their exact cycle; values are unsigned. */
export interface Device {
  /** Undefined answers with a bus error. A read that succeeds must succeed again until something is written. */
  read(offset: number, size: AccessSize): number | undefined;
  /** False answers with a bus error. */
  write(offset: number, size: AccessSize, value: number): boolean;
  /** What `read` would give, with no side effect. */
  peek(offset: number, size: AccessSize): number | undefined;
  /**
   * Asked just after a read. Until this cycle, more reads would give what `peek` does now and change nothing, unless an
   * event or another access comes between. Translated code then skips them. Without it, every read reaches the device.
   */
  steadyUntil?(offset: number): number;
}

/** All ones in the low `size` bytes. */
export function sizeMask(size: AccessSize): number {
  return 0xffffffff >>> (32 - 8 * size);
}
