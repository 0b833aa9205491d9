import type { Core } from '../core/core';
import type { JitEngine } from '../jit/engine';
import type { FunctionMap } from './functions';
import { Profiler } from './profiler';

/** Keeps the profiler and translated code's counters in step. */
export class Profiling {
  constructor(
    private readonly core: Core,
    private readonly jit: JitEngine | undefined,
  ) {
    core.state.onRestore(() => core.profiler && this.restart(core.profiler.functions));
  }

  /** Starts a profile afresh from this cycle, or without `functions` stops profiling. */
  restart(functions: FunctionMap | undefined): void {
    this.core.profiler = functions && new Profiler(this.core, functions);
    this.jit?.followProfiler();
  }

  /** The profile up to this cycle. */
  read(): Profiler | undefined {
    this.jit?.collectCounters();
    this.core.profiler?.update();
    return this.core.profiler;
  }
}
