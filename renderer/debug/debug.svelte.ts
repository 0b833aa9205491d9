import { app } from '../state/app.svelte';
import { traps } from './traps.svelte';

/** Where the debugger stands, for the views that show values. */
class Debug {
  /** Changes each time the machine comes to rest, forwards or backwards. */
  readonly stopCount = $derived(app.status?.stopCount ?? 0);
  readonly view = $derived(app.inspection?.debug);
  /** The innermost frame that is shown. */
  readonly topIndex = $derived(this.view?.hiddenFrames ?? 0);
  /** The selected frame of the call stack, from 0 for the innermost. Each stop goes back to the top. */
  frameIndex = $derived.by(() => {
    void this.stopCount;
    return this.topIndex;
  });
  readonly stack = $derived(this.view?.stack ?? []);
  readonly stop = $derived(this.view?.stop);

  /** Stops the run when what `expression` names, as the selected frame sees it, is written. */
  addWatchpoint(expression: string): void {
    traps.addWatchpoint(expression);
  }
}

export const debug = new Debug();
