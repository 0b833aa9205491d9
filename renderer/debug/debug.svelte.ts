import { app } from '../state/app.svelte';

/** Where the debugger stands, for the views that show values. */
class Debug {
  /** Changes each time the machine comes to rest, forwards or backwards. */
  readonly stopCount = $derived(app.status?.stopCount ?? 0);
  /** The selected frame of the call stack, from 0 for the innermost. Each stop goes back to that one. */
  frameIndex = $derived.by(() => {
    void this.stopCount;
    return 0;
  });
  watchpoints = $state.raw<string[]>([]);

  /** Stops the run when what `expression` names, as the selected frame sees it, is written. */
  addWatchpoint(expression: string): void {
    this.watchpoints = [...this.watchpoints, expression];
  }
}

export const debug = new Debug();
