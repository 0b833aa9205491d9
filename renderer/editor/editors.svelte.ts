import { revealPanel } from '../dock/dock';
import { ask } from '../shell/ask.svelte';
import { app } from '../state/app.svelte';
import { notices } from '../state/notices.svelte';
import { fileNameOf, isWithin } from './tabs/labels';
import { type Position, Tab } from './tabs/tab.svelte';

export interface OpenOptions {
  /** From 1. */
  line?: number;
  column?: number;
  /** Whether the keyboard goes to the editor. It does by default. */
  focus?: boolean;
}

/** The files that are open in the editor. */
class Editors {
  tabs = $state.raw<readonly Tab[]>([]);
  active = $state.raw<Tab>();
  /** What is to be done once the active tab is on screen. The view clears it. */
  arrival = $state.raw<OpenOptions>();

  readonly activePath = $derived(this.active?.path);
  /** From 1, in the active file. */
  readonly cursorLine = $derived(this.active?.doc.lineAt(this.active.state.selection.main.head).number);
  readonly dirtyPaths: readonly string[] = $derived(this.tabs.filter(({ dirty }) => dirty).map(({ path }) => path));

  private work: Promise<unknown> = Promise.resolve();

  /** Shows the file, and brings the editor's panel to the front. */
  async open(path: string, options: OpenOptions = {}): Promise<void> {
    // A change of project that has just been announced goes first.
    await Promise.resolve();
    await this.inTurn(async () => {
      const tab = await this.load(path);
      if (typeof tab === 'string') notices.error(tab);
      else if (tab) this.show(tab, options);
    });
  }

  show(tab: Tab, options: OpenOptions = {}): void {
    this.active = tab;
    this.arrival = options;
    revealPanel('editor');
  }

  /** Goes round the tabs. */
  showNeighbour(step: 1 | -1): void {
    const tab = this.active && this.tabs.at((this.tabs.indexOf(this.active) + step) % this.tabs.length);
    if (tab) this.show(tab);
  }

  /** Whether the text is now on disk. If not, the tab is shown, with the reason. */
  async save(tab: Tab): Promise<boolean> {
    const saved = await tab.save();
    if (!saved) {
      revealPanel('editor', true);
      this.show(tab, { focus: false });
    }
    return saved;
  }

  /** Whether every edit is now on disk. The user has been told why not. */
  async saveAll(): Promise<boolean> {
    await this.work;
    const results = await Promise.all(this.tabs.filter(({ dirty }) => dirty).map((tab) => this.save(tab)));
    return results.every(Boolean);
  }

  /** Asks about unsaved edits. Gives false if the tab stays. */
  async close(tab: Tab): Promise<boolean> {
    if (tab.dirty) {
      const choice = await ask({
        title: `Save your edits to ${fileNameOf(tab.path)}?`,
        detail: 'They will be lost if you do not.',
        choices: ['Save', 'Do not save'],
      });
      if (choice === undefined || (choice === 'Save' && !(await this.save(tab)))) return false;
    }
    const hadFocus = tab.view.hasFocus;
    this.drop(tab, 'discard');
    if (hadFocus && this.active) this.arrival = {};
    return true;
  }

  async closeAll(): Promise<void> {
    for (const tab of this.tabs) if (!(await this.close(tab))) return;
  }

  /** A file or folder has been moved from within the window. Its tabs follow, with their edits. */
  renamed(from: string, to: string): void {
    void this.inTurn(async () => {
      for (const tab of this.tabs.filter(({ path }) => isWithin(path, from))) {
        const path = to + tab.path.slice(from.length);
        const displaced = this.tabAt(path);
        // Edits to a file that had the new name are not thrown away: both tabs stay, and each shows its conflict.
        if (displaced?.dirty) continue;
        if (displaced) this.drop(displaced, 'discard');
        await tab.moveTo(path);
      }
    });
  }

  /** A file or folder has been deleted from within the window. Its tabs close, unless they have unsaved edits. */
  removed(place: string): void {
    for (const tab of this.tabs) if (isWithin(tab.path, place) && !tab.dirty) this.drop(tab, 'discard');
  }

  tabAt(path: string | undefined): Tab | undefined {
    return this.tabs.find((tab) => tab.path === path);
  }

  /** Tabs come and go one at a time, in the order asked. */
  inTurn(action: () => Promise<void>): Promise<void> {
    const result = this.work.then(action);
    this.work = result.catch(() => {});
    return result;
  }

  /** Gives the file a tab, without showing it, or gives the reason why it can have none. */
  async load(path: string, position?: Position): Promise<Tab | string | undefined> {
    const present = this.tabAt(path);
    if (present) return present;
    const opened = await app.request('document.open', { path });
    if (!opened) return undefined;
    if (opened.disk.kind !== 'text' && !opened.unsaved) {
      void app.request('document.close', { path });
      return opened.disk.cause;
    }
    const tab = new Tab(path, opened, position);
    this.tabs = [...this.tabs, tab];
    return tab;
  }

  drop(tab: Tab, edits: 'keep' | 'discard'): void {
    const index = this.tabs.indexOf(tab);
    if (index < 0) return;
    this.tabs = this.tabs.filter((other) => other !== tab);
    if (this.active === tab) this.active = this.tabs.at(Math.min(index, this.tabs.length - 1));
    tab.close(edits);
  }
}

export const editors = new Editors();
