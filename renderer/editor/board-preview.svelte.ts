import type { BoardPicture } from '../../main/protocol/document';
import { app } from '../state/app.svelte';

class BoardPreview {
  /** The last valid board that the unsaved text of a file has described. */
  private draft = $state.raw<{ path: string; picture: BoardPicture }>();

  /** What the board in use would be if its file were saved. Undefined while that has no edits. */
  readonly current = $derived(this.draft?.path === app.target?.project?.boardFile ? this.draft?.picture : undefined);

  show(path: string, picture: BoardPicture): void {
    this.draft = { path, picture };
  }

  /** Once the file's edits have been saved, undone or thrown away. */
  keepOnlyFor(dirtyPaths: readonly string[]): void {
    if (this.draft && !dirtyPaths.includes(this.draft.path)) this.draft = undefined;
  }
}

export const boardPreview = new BoardPreview();
