import type { ConsoleChunk } from '../protocol/frame';

/** The latest console output, in a ring. A flood overwrites what the window had no time to show. */
export class ConsoleLog {
  private readonly ring: Uint8Array;
  /** The bytes from `first` up to `written` are held. */
  private first = 0;
  written = 0;
  taken = 0;

  constructor(capacity: number) {
    this.ring = new Uint8Array(capacity);
  }

  get unread(): boolean {
    return this.taken < this.written;
  }

  write(bytes: Uint8Array): void {
    const { ring } = this;
    const kept = bytes.subarray(-ring.length);
    this.written += bytes.length;
    this.first = Math.max(this.first, this.written - ring.length);
    const at = (this.written - kept.length) % ring.length;
    ring.set(kept.subarray(0, ring.length - at), at);
    ring.set(kept.subarray(ring.length - at));
  }

  /** The oldest unread bytes that are still there, up to `limit` of them, from among the first `end` written. */
  take(limit: number, end = this.written): ConsoleChunk | undefined {
    const { ring, taken } = this;
    if (taken >= end) return undefined;
    const first = Math.min(Math.max(taken, this.first), end);
    const bytes = new Uint8Array(Math.min(end - first, limit));
    const head = ring.subarray(first % ring.length).subarray(0, bytes.length);
    bytes.set(head);
    bytes.set(ring.subarray(0, bytes.length - head.length), head.length);
    this.taken = first + bytes.length;
    return { bytes, skipped: first - taken };
  }

  /** For a machine that has gone back to when it had written so much. */
  truncate(written: number): void {
    this.written = written;
    this.first = Math.min(this.first, written);
  }

  /** The next `take` starts from the beginning. */
  rewind(): void {
    this.taken = 0;
  }
}
