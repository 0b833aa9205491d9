import type { Transaction } from '@codemirror/state';
import { SvelteMap } from 'svelte/reactivity';
import type { Spot } from '../../main/protocol/requests';
import { app } from '../state/app.svelte';
import { sourceNamesOf } from '../workspace/source-paths';
import { EditTrail } from './line-mapping';

/** Relates the lines of the firmware that is running to those of files that have been edited since it was built. */
class Edits {
  private readonly image = $derived(app.inspection?.debug.image ?? 0);
  /** By path. */
  private readonly trails = $derived.by(() => {
    void this.image;
    return new SvelteMap<string, EditTrail>();
  });

  record(path: string, { startState, changes, newDoc }: Transaction): void {
    const trail = this.trails.get(path)?.followedBy(changes, newDoc);
    this.trails.set(path, trail ?? new EditTrail(startState.doc, changes, newDoc));
  }

  lineInText(path: string, builtLine: number): number {
    return this.trails.get(path)?.lineInText(builtLine) ?? builtLine;
  }

  spotAt(path: string, line: number): Spot {
    const trail = this.trails.get(path);
    const built = trail && { image: this.image, line: trail.lineInBuild(line) };
    return { kind: 'line', files: sourceNamesOf(path), line, built };
  }
}

export const edits = new Edits();
