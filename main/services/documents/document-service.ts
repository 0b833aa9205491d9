import { unwatchFile, watchFile } from 'node:fs';
import { readlink } from 'node:fs/promises';
import path from 'node:path';
import type { Handlers, Reply } from '../../protocol/bridge';
import type { OnDisk, SaveOutcome, TextFormat } from '../../protocol/document';
import type { documentRequests } from '../../protocol/document-requests';
import type { Args } from '../../protocol/requests';
import { messageOf } from '../../protocol/result';
import type { ServiceContext } from '../context';
import { Backups } from './backups';
import { checkYaml } from './check-yaml';
import { deviceSymbols } from './device-symbols';
import { causeOf } from './file-errors';
import { plainFormat, readText, writeText } from './text-file';

/** Polling a few files costs little, and unlike notifications it outlasts a deleted folder and works over a network. */
const watchEveryMs = 300;
const mostLinks = 40;

interface OpenFile {
  /** The last that the window was told of. */
  version: string;
  format: TextFormat;
  unwatch(): void;
}

/** Reads, saves, watches and backs up the files in the editor. */
export class DocumentService {
  readonly handlers: Handlers<typeof documentRequests> = {
    'document.open': ({ path }) => this.inTurn(() => this.open(path)),
    'document.close': ({ path }) => this.inTurn(async () => this.forget(path)),
    'document.save': (edits) => this.inTurn(() => this.save(edits)),
    'document.backUp': (edits) => this.inTurn(() => this.backUp(edits)),
    'document.dropBackup': ({ path }) => this.inTurn(() => this.dropBackup(path)),
    'document.recall': ({ paths }) =>
      this.inTurn(async () => ({
        reachable: await this.withinReach(paths),
        backedUp: await this.withinReach(await this.backups.editedPaths()),
      })),
    'document.checkYaml': async (yaml) => {
      await this.locate(yaml.path);
      return checkYaml(yaml, this.context.access);
    },
    'document.symbols': async ({ board, boardFile }) => {
      const [reachable] = await this.withinReach(boardFile === undefined ? [] : [boardFile]);
      return deviceSymbols(board, reachable, this.context.access);
    },
  };

  private readonly files = new Map<string, OpenFile>();
  private readonly backups: Backups;
  private work: Promise<unknown> = Promise.resolve();
  private backupsFail = false;

  constructor(private readonly context: ServiceContext) {
    this.backups = new Backups(path.join(context.store.folder, 'unsaved'));
  }

  /** Finishes every save and backup that has been asked for. */
  close(): Promise<void> {
    return this.inTurn(async () => [...this.files.keys()].forEach((file) => this.forget(file)));
  }

  /** One thing at a time, so that a backup cannot overtake the save that outdates it. */
  private inTurn<Value>(action: () => Promise<Value>): Promise<Value> {
    const result = this.work.then(action);
    this.work = result.catch(() => {});
    return result;
  }

  /** Where the content is, even behind a link whose target has been deleted. */
  private async locate(file: string, use: 'read' | 'write' = 'read', links = 0): Promise<string> {
    const real = await this.context.access.require(file, use);
    const target = links < mostLinks ? await readlink(real).catch(() => undefined) : undefined;
    return target === undefined ? real : this.locate(path.resolve(path.dirname(real), target), use, links + 1);
  }

  private async open(file: string): Promise<Reply<'document.open'>> {
    const real = await this.locate(file);
    this.forget(file);
    const changed = () => void this.inTurn(() => this.lookAgain(file)).catch(() => {});
    watchFile(file, { interval: watchEveryMs, persistent: false }, changed);
    const [disk, backup] = await Promise.all([readText(real), this.backups.read(file)]);
    const format = backup?.textFormat ?? plainFormat;
    this.files.set(file, { version: disk.version, format, unwatch: () => unwatchFile(file, changed) });
    this.note(file, disk);
    const readOnly = await this.locate(file, 'write').then(
      () => false,
      () => true,
    );
    if (backup && (disk.kind !== 'text' || disk.text !== backup.text)) {
      return { disk, readOnly, unsaved: { text: backup.text, base: backup.base } };
    }
    if (backup) await this.backups.remove(file);
    return { disk, readOnly, unsaved: undefined };
  }

  private forget(file: string): void {
    this.files.get(file)?.unwatch();
    this.files.delete(file);
  }

  private note(file: string, disk: OnDisk): void {
    const known = this.files.get(file);
    if (!known) return;
    known.version = disk.version;
    if (disk.kind === 'text') known.format = disk.format;
  }

  private async lookAgain(file: string): Promise<void> {
    const known = this.files.get(file);
    if (!known) return;
    const disk = await readText(await this.locate(file));
    if (disk.version === known.version) return;
    this.note(file, disk);
    this.context.client()?.send('document.changed', { path: file, disk });
  }

  private formatOf(file: string): TextFormat {
    return this.files.get(file)?.format ?? plainFormat;
  }

  private async save({ path: file, ...edits }: Args<'document.save'>): Promise<SaveOutcome> {
    const notSaved = (cause: string) => `${path.basename(file)} was not saved: ${cause}.`;
    try {
      const outcome = await writeText(await this.locate(file, 'write'), edits, this.formatOf(file));
      if ('cause' in outcome) return { ...outcome, cause: notSaved(outcome.cause) };
      this.note(file, outcome.disk);
      if (outcome.kind === 'saved' && (await this.backups.read(file))?.text === edits.text) {
        await this.backups.remove(file);
      }
      return outcome;
    } catch (error) {
      return { kind: 'failed', cause: notSaved(messageOf(error).replace(/\.$/, '')) };
    }
  }

  /** An open file stays the user's though the project that it came with has been left. */
  private async requireReach(file: string): Promise<void> {
    if (!this.files.has(file)) await this.locate(file);
  }

  private async backUp(edits: Args<'document.backUp'>): Promise<boolean> {
    await this.requireReach(edits.path);
    try {
      await this.backups.write({ ...edits, textFormat: this.formatOf(edits.path) });
      this.backupsFail = false;
    } catch (error) {
      const cause = causeOf(error, `you may not write in the folder ${this.context.store.folder}`);
      const message = `Unsaved edits cannot be backed up: ${cause}. Save them before you quit.`;
      if (!this.backupsFail) this.context.client()?.send('notice', { severity: 'warning', message });
      this.backupsFail = true;
    }
    return !this.backupsFail;
  }

  private async dropBackup(file: string): Promise<void> {
    await this.requireReach(file);
    await this.backups.remove(file);
  }

  private async withinReach(paths: string[]): Promise<string[]> {
    const reached = await Promise.allSettled(paths.map((file) => this.locate(file)));
    return paths.filter((_, index) => reached[index].status === 'fulfilled');
  }
}
