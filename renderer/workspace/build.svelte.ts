import { type BuildOutcome, neverBuilt } from '../../main/protocol/workspace-build';
import { editors } from '../editor/editors.svelte';
import { app } from '../state/app.svelte';

class Build {
  status = $state.raw(neverBuilt);
  readonly running = $derived(this.status.progress !== undefined);
  /** Whether Run would have to build first. */
  readonly stale = $derived(
    app.target?.project?.isSetUp === true && (this.status.stale || editors.dirtyPaths.length > 0),
  );

  constructor() {
    app.on('build.changed', (status) => (this.status = status));
  }
}

export const build = new Build();

/** Saves all, builds the project, and starts the firmware if it is new. */
export async function buildNow({ onlyIfStale = false } = {}): Promise<BuildOutcome> {
  const isSaved = await editors.saveAll();
  if (!app.target?.project?.isSetUp) return 'unchanged';
  return (isSaved && (await app.request('build.start', { onlyIfStale }))?.outcome) || 'failed';
}

/** The same, if the project is stale. */
export const ensureBuilt = () => buildNow({ onlyIfStale: true });
