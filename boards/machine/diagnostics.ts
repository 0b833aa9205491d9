import { hex } from '../../emulator/hex';

/** So many reads of one register are a wait. */
const SPIN_READS = 1000;

/** Warnings about what firmware did, which name the code that did it. What has been said is no part of the machine. */
export class Diagnostics {
  private readonly topics = new Set<string>();

  constructor(
    private readonly warn: (text: string) => void,
    /** The present instruction, as `main+0x1c (0x08000234)`, where that is known. */
    private readonly culprit: () => string | undefined,
  ) {}

  once(topic: string, text: string): void {
    if (this.topics.has(topic)) return;
    this.topics.add(topic);
    const culprit = this.culprit();
    this.warn(culprit === undefined ? text : `${text}. At ${culprit}`);
  }
}

/** Returns a function to call on each read of a block whose registers cannot change, for the given `reason`. */
export function spinDetector(diagnostics: Diagnostics, name: string, base: number, reason: string) {
  const reads = new Map<number, number>();
  return (offset: number): void => {
    // A wait may poll a few registers in turn, but a sweep through many is no wait.
    if (reads.size > 8) reads.clear();
    const count = (reads.get(offset) ?? 0) + 1;
    reads.set(offset, count);
    if (count !== SPIN_READS) return;
    diagnostics.once(
      `${name} spin`,
      `${name}: the firmware seems to be waiting on ${hex(base + offset)}, but ${reason}`,
    );
  };
}
