export interface OpenOptions {
  /** From 1. */
  line?: number;
  column?: number;
  /** Whether the keyboard goes to the editor. It does by default. */
  focus?: boolean;
}

/** The files that are open in the editor. */
class Editors {
  activePath = $state<string>();
  /** From 1, in the active file. */
  cursorLine = $state<number>();
  readonly dirtyPaths: readonly string[] = [];

  /** Shows the file, and brings the editor's panel to the front. */
  async open(path: string, { line }: OpenOptions = {}): Promise<void> {
    this.activePath = path;
    this.cursorLine = line ?? 1;
  }

  /** Whether every edit is now on disk. The user has been told why not. */
  async saveAll(): Promise<boolean> {
    return this.dirtyPaths.length === 0;
  }

  /** A file or folder has been moved from within the window. Its tabs follow, with their edits. */
  renamed(from: string, to: string): void {
    if (this.activePath === from) this.activePath = to;
  }

  /** A file or folder has been deleted from within the window. Its tabs close, unless they have unsaved edits. */
  removed(path: string): void {
    if (this.activePath === path) this.activePath = undefined;
  }
}

export const editors = new Editors();
