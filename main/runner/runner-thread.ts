import { Worker } from 'node:worker_threads';
import type { Frame } from '../protocol/frame';
import { messageOf } from '../protocol/result';
import type { Call, FromWorker, Method } from './messages';
import type { Runner } from './runner';

export interface RunnerListener {
  frame(frame: Frame): void;
  /** The runner is gone, with all that it held. The next call starts a new one. */
  crashed(message: string): void;
}

/** A `Runner`, wherever it lives. */
export interface RunnerHandle {
  call<Name extends Method>(method: Name, ...args: Parameters<Runner[Name]>): Promise<ReturnType<Runner[Name]>>;
  close(): Promise<void>;
}

/** A `Runner` in a worker thread, so that busy firmware never holds up the main process. */
export class RunnerThread implements RunnerHandle {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private nextId = 0;
  private closed = false;

  constructor(
    private readonly workerFile: string,
    private readonly listener: RunnerListener,
    /** Electron's threads share 4 GB of heap, so a runaway worker must meet its own limit first. */
    private readonly heapMegabytes = 2048,
  ) {
    // It loads its code while the window loads its own.
    this.worker = this.spawn();
  }

  call<Name extends Method>(method: Name, ...args: Parameters<Runner[Name]>): Promise<ReturnType<Runner[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new Error('Tailchain is closing.');
      const id = this.nextId++;
      this.pending.set(id, { resolve, reject });
      (this.worker ??= this.spawn()).postMessage({ id, method, args } satisfies Call);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.worker?.terminate();
  }

  private spawn(): Worker {
    const worker = new Worker(this.workerFile, { resourceLimits: { maxOldGenerationSizeMb: this.heapMegabytes } });
    worker.on('message', (message: FromWorker) => {
      if (message.kind === 'frame') return this.listener.frame(message.frame);
      if (message.kind === 'returned') this.pending.get(message.id)?.resolve(message.value);
      else this.pending.get(message.id)?.reject(new Error(message.message));
      this.pending.delete(message.id);
    });
    let cause: string | undefined;
    worker.on('error', (error: NodeJS.ErrnoException) => {
      console.error(error);
      cause = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : messageOf(error);
    });
    worker.on('exit', (status) => this.bury(cause ?? `it ended with status ${status}`));
    return worker;
  }

  private bury(cause: string): void {
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(new Error(this.closed ? 'Tailchain is closing.' : cause));
    this.pending.clear();
    if (!this.closed) this.listener.crashed(cause);
  }
}
