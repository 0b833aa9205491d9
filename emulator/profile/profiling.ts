import type { Core } from '../core/core';
import type { JitEngine } from '../jit/engine';
import type { FunctionMap } from './functions';
import { Profiler } from './profiler';
import type { SavedProfile } from './saved-figures';

/**
 * Keeps the profiler and translated code's counters in step. The profile is no part of the machine's state, so
 * restoring that begins it afresh. A history then takes it back with `restore`.
 */
export class Profiling {
  constructor(
    private readonly core: Core,
    private readonly jit: JitEngine | undefined,
  ) {
    core.state.onRestore(() => {
      if (core.profiler === undefined) return;
      jit?.collectCounters();
      core.profiler.clear();
    });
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

  save(): SavedProfile | undefined {
    return this.read()?.save();
  }

  /** Only to an earlier moment. It does nothing to a profile that was started later than that. */
  restore(saved: SavedProfile | undefined): void {
    saved?.restore();
  }
}
