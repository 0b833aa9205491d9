import { type BuildOutcome, neverBuilt } from '../../main/protocol/workspace-build';
import { app } from '../state/app.svelte';

class Build {
  status = $state.raw(neverBuilt);
  /** Whether Run would have to build first. */
  readonly stale = $derived(this.status.stale);

  constructor() {
    app.on('build.changed', (status) => (this.status = status));
  }
}

export const build = new Build();

/** Saves all, and if the project is stale, builds it and starts the new firmware. */
export async function ensureBuilt(): Promise<BuildOutcome> {
  return (await app.request('build.start', { onlyIfStale: true }))?.outcome ?? 'failed';
}
