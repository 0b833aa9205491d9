import { isolateHistory } from '@codemirror/commands';
import { Compartment, EditorState, Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Reply } from '../../../main/protocol/bridge';
import type { DiskText, OnDisk, SaveOutcome } from '../../../main/protocol/document';
import { app } from '../../state/app.svelte';
import { commonExtensions, extensionsFor } from '../extensions';
import { changesBetween } from '../line-changes';
import { fileSaved } from '../yaml-checks';

/** Offsets in the text: of the selection's ends, and of the first line in view. */
export interface Position {
  anchor: number;
  head: number;
  top: number;
}

const backUpWithinMs = 150;

const byName = new Compartment();
const wrapping = new Compartment();
const toText = (text: string) => Text.of(text.split('\n'));

/** One open file: its text, its undo history, and how it stands to the file on disk. */
export class Tab {
  readonly view: EditorView;
  path: string;
  state: EditorState;
  /** The latest that is known of the file. */
  disk: OnDisk;
  /** Why the last save failed. */
  failure = $state.raw<Extract<SaveOutcome, { cause: string }>>();
  /** The offset of the first line in view. */
  top = $state(0);
  /** The text that the firmware was built from, as far as is known. */
  built: Text;

  /** The version that the edits are made to, and its text if that is known. */
  private base: { version: string; text: Text | undefined };
  private saving: Promise<unknown> = Promise.resolve();
  private saveIsWaiting = false;
  private backupTimer: ReturnType<typeof setTimeout> | undefined;

  readonly doc = $derived.by(() => this.state.doc);
  readonly dirty = $derived.by(() => !this.base.text?.eq(this.doc));
  /** The file has changed or gone, and the user has to say which text stays. */
  readonly inConflict = $derived.by(() => this.disk.version !== this.base.version);

  constructor(path: string, { disk, unsaved, readOnly }: Reply<'document.open'>, position?: Position) {
    const onDisk = disk.kind === 'text' ? toText(disk.text) : undefined;
    const doc = unsaved ? toText(unsaved.text) : (onDisk ?? Text.empty);
    const version = unsaved?.base ?? disk.version;
    const within = (offset = 0) => Math.max(0, Math.min(offset, doc.length)) || 0;
    this.path = $state(path);
    this.disk = $state.raw(disk);
    this.base = $state.raw({ version, text: version === disk.version ? onDisk : undefined });
    this.built = $state.raw(onDisk ?? doc);
    this.top = within(position?.top);
    this.state = $state.raw(
      EditorState.create({
        doc,
        selection: { anchor: within(position?.anchor), head: within(position?.head) },
        extensions: [
          byName.of(extensionsFor(path, doc)),
          wrapping.of([]),
          EditorState.readOnly.of(readOnly),
          commonExtensions(),
          EditorView.updateListener.of(({ state, docChanged }) => {
            this.state = state;
            if (docChanged) this.backUpSoon();
          }),
        ],
      }),
    );
    this.view = new EditorView({ state: this.state });
  }

  /** What a build would see. */
  get saved(): Text {
    return this.base.text ?? this.doc;
  }

  get position(): Position {
    const { anchor, head } = this.state.selection.main;
    return { anchor, head, top: this.top };
  }

  wrapLines(wanted: boolean): void {
    this.view.dispatch({ effects: wrapping.reconfigure(wanted ? EditorView.lineWrapping : []) });
  }

  diskChanged(disk: OnDisk): void {
    this.disk = disk;
    if (disk.kind !== 'text' || !this.inConflict) return;
    if (!this.dirty || disk.text === this.doc.toString()) this.takeTheirs(disk);
  }

  /** Undo brings back what this replaces. */
  takeTheirs({ version, text }: DiskText): void {
    const changes = changesBetween(this.doc, toText(text));
    this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
    this.rebase(version, this.view.state.doc);
  }

  /** Lets a save replace what is on disk now, and goes on with one that was held up. */
  keepMine(): void {
    const { disk, saveIsWaiting } = this;
    this.rebase(disk.version, disk.kind === 'text' ? toText(disk.text) : undefined);
    if (saveIsWaiting) void this.save();
  }

  /** Whether the text is now on disk. If not, `failure` or `inConflict` says why. */
  save(asUtf8?: boolean): Promise<boolean> {
    const result = this.saving.then(() => this.write(asUtf8));
    this.saving = result;
    return result;
  }

  /** Follows a file that has been moved. */
  async moveTo(path: string): Promise<void> {
    const from = this.path;
    const opened = await app.request('document.open', { path });
    if (!opened) return;
    this.path = path;
    this.view.dispatch({ effects: byName.reconfigure(extensionsFor(path, this.doc)) });
    this.diskChanged(opened.disk);
    void this.backUp();
    void app.request('document.dropBackup', { path: from });
    void app.request('document.close', { path: from });
  }

  flushBackup(): void {
    if (this.backupTimer !== undefined) void this.backUp();
  }

  /** Edits that are kept come back when the file is next opened. */
  close(edits: 'keep' | 'discard'): void {
    const { path } = this;
    this.flushBackup();
    if (edits === 'discard') void app.request('document.dropBackup', { path });
    void app.request('document.close', { path });
    this.view.destroy();
  }

  private async write(asUtf8: boolean | undefined): Promise<boolean> {
    if (!this.dirty && !this.inConflict && !asUtf8) return true;
    this.flushBackup();
    const { path, doc, base } = this;
    const outcome = await app.request('document.save', { path, text: doc.toString(), base: base.version, asUtf8 });
    if (!outcome) return false;
    this.failure = 'cause' in outcome ? outcome : undefined;
    if ('cause' in outcome) return false;
    this.disk = outcome.disk;
    if (outcome.kind === 'saved') this.rebase(outcome.disk.version, doc);
    else {
      this.saveIsWaiting = true;
      this.diskChanged(outcome.disk);
    }
    return !this.inConflict;
  }

  private rebase(version: string, text: Text | undefined): void {
    this.base = { version, text };
    this.failure = undefined;
    this.saveIsWaiting = false;
    this.view.dispatch({ effects: fileSaved.of(null) });
    void this.backUp();
  }

  private backUpSoon(): void {
    this.backupTimer ??= setTimeout(() => this.backUp(), backUpWithinMs);
  }

  /** Whether the text would now outlive the tab. */
  async backUp(): Promise<boolean> {
    clearTimeout(this.backupTimer);
    this.backupTimer = undefined;
    const { path, doc, base } = this;
    if (this.dirty)
      return (await app.request('document.backUp', { path, text: doc.toString(), base: base.version })) === true;
    await app.request('document.dropBackup', { path });
    return true;
  }
}
