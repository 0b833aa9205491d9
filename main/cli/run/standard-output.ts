import { writeSync } from 'node:fs';

const FULL_BYTES = 256 * 1024;

/** The firmware's bytes on their way to standard output. Memory is bounded if they are flushed whenever `isFull`. */
export class StandardOutput {
  /** Why the output can take no more. From then on bytes are dropped. */
  failure: NodeJS.ErrnoException | undefined;
  private buffer = Buffer.allocUnsafe(2 * FULL_BYTES);
  private length = 0;

  get isFull(): boolean {
    return this.length >= FULL_BYTES;
  }

  /** Not to be called while a `flush` is under way. */
  write(bytes: Uint8Array): void {
    if (this.failure) return;
    const needed = this.length + bytes.length;
    if (needed > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * needed);
    this.buffer.set(bytes, this.length);
    this.length = needed;
  }

  /** Resolves once the system has the bytes. Unlike a blocking write, it lets a signal be heard meanwhile. */
  async flush(): Promise<void> {
    if (this.length === 0 || this.failure) return;
    this.failure =
      (await new Promise<Error | null | undefined>((done) => process.stdout.write(this.take(), done))) ?? undefined;
  }

  /** For a debugger's step, which cannot be interrupted to `flush`. */
  flushBlocking(): void {
    const bytes = this.take();
    for (let written = 0; written < bytes.length && !this.failure;) {
      try {
        written += writeSync(process.stdout.fd, bytes, written);
      } catch (caught) {
        const error = caught as NodeJS.ErrnoException;
        if (error.code === 'EAGAIN') pause();
        else this.failure = error;
      }
    }
  }

  private take(): Uint8Array {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }
}

/** Node makes pipes non-blocking, and has no synchronous way to wait for room in one. */
function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}
