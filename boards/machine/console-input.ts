import type { StateRegistry } from '../../emulator/state/state-registry';

const NEWLINE = 0x0a;

/**
 * What has been typed and not yet read. A byte leaves only when firmware reads it, by UART or by semihosting, so none
 * is lost to a full receiver, an unused one or a reset.
 */
export class ConsoleInput {
  private buffer: Uint8Array = new Uint8Array(0);
  private start = 0;
  private length = 0;
  private readonly progress;
  private readonly listeners: (() => void)[] = [];

  constructor(name: string, state: StateRegistry) {
    this.progress = state.record(name, { taken: 0, ended: false }, { survivesReset: true });
    state.track(`${name}.bytes`, {
      // No byte of a buffer is written twice, so snapshots can share it. A restored one is full, and is only read.
      save: () => this.waiting,
      restore: (saved) => {
        [this.buffer, this.start, this.length] = [saved, 0, saved.length];
      },
    });
  }

  /** The oldest byte, which stays in the queue. */
  get first(): number | undefined {
    return this.length > 0 ? this.buffer[this.start] : undefined;
  }

  /** How many bytes are waiting. */
  get count(): number {
    return this.length;
  }

  /** How many bytes have been read since power-on. */
  get taken(): number {
    return this.progress.taken;
  }

  get ended(): boolean {
    return this.progress.ended;
  }

  append(bytes: Uint8Array): void {
    const needed = this.length + bytes.length;
    if (this.start + needed > this.buffer.length) this.replace(this.waiting, 2 * needed);
    this.buffer.set(bytes, this.start + this.length);
    this.length = needed;
    this.changed();
  }

  end(): void {
    this.progress.ended = true;
  }

  drop(count: number): void {
    this.start += count;
    this.length -= count;
    this.progress.taken += count;
    this.changed();
  }

  /** Up to and including the first newline, or all there is. */
  takeLine(): Uint8Array {
    const line = this.waiting.slice(0, this.waiting.indexOf(NEWLINE) + 1 || this.length);
    if (line.length > 0) this.drop(line.length);
    return line;
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  private get waiting(): Uint8Array {
    return this.buffer.subarray(this.start, this.start + this.length);
  }

  private replace(bytes: Uint8Array, capacity: number): void {
    this.buffer = new Uint8Array(capacity);
    this.buffer.set(bytes);
    this.start = 0;
    this.length = bytes.length;
  }

  private changed(): void {
    for (const listener of this.listeners) listener();
  }
}
