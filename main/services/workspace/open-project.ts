import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Board, builtInBoard, objectionTo } from '../../../boards';
import { type BuiltProject, firmwareOf, firmwarePathsOf } from '../../project/build-project';
import { PROJECT_FILE } from '../../project/layout';
import { loadProject, type Project } from '../../project/project-file';
import { isHeader } from '../../project/toolchain';
import { walk } from '../../project/walk';
import { messageOf } from '../../protocol/result';
import type { ExampleEntry, ProjectView } from '../../protocol/target';
import { type ImageFile, parseFirmwareFile, readFirmwareFiles } from '../firmware-files';
import { pathOf, readUserFile, type UserFile } from '../user-files';
import { type Image, isSameFile, type Setup } from './bench';
import { Builder, type BuildHost, diagnosticsOf } from './builder';
import type { WorkspaceContext } from './context';
import { Reach } from './reach';
import { SOURCE_NAME } from './source-matching';
import { FileWatch, readRebuilt, watchFolder } from './watching';

const chipOf = ({ core, memory, peripherals }: Board) => ({ core, memory, peripherals });

/** A project's folder while it is open: it keeps the bench in step with what is on the disk. */
export class OpenProject implements BuildHost {
  readonly builder: Builder;
  /** The last that were sound. */
  settings: Project | undefined;
  private mainFile: string | undefined;
  private isTrusted = false;
  private isSetUp = false;
  private isClosed = false;
  private hasBadSettings = false;
  /** What the firmware's file held when it was last looked at, which for an example is not what is running. */
  private lastFirmware: UserFile | undefined;
  private readonly settingsWatch = new FileWatch(() => void this.context.turns.attempt(() => this.refresh()));
  private readonly firmwareWatch = new FileWatch(() => void this.reloadFirmware());
  private stopWatching: (() => Promise<void>) | undefined;

  /** `folder` is a real path. */
  constructor(
    private readonly context: WorkspaceContext,
    readonly folder: string,
    readonly example?: ExampleEntry,
  ) {
    this.builder = new Builder(context, this);
  }

  get view(): ProjectView {
    const { folder, example, mainFile, isSetUp, isTrusted } = this;
    const boardFile = this.settings?.boardFile && pathOf(this.settings.boardFile);
    const name = example?.title ?? (path.basename(folder) || folder);
    return { folder, name, mainFile, boardFile, example: example?.name, isSetUp, isTrusted };
  }

  /** A project that is wrong opens all the same, so that it can be put right. */
  async open(): Promise<void> {
    const { context, folder, example, builder } = this;
    await context.access.grant(folder);
    const sources = (await walk(folder)).files.filter((file) => SOURCE_NAME.test(file) && !isHeader(file));
    this.mainFile = sources.find((file) => path.parse(file).name === 'main') ?? sources.at(0);
    builder.report.update({});
    const settings = await this.load().catch((error: unknown) => this.reportBadSettings(error));
    const isPrebuilt = example && (await context.examples.untouchedFor(example)) === example.boards[0];
    const last = settings && (await this.lastBuilt(settings).catch(() => undefined));
    this.lastFirmware = last?.file;
    const image = isPrebuilt
      ? await this.imageOf(await readUserFile(context.examples.prebuiltFirmware(example)))
      : last;
    await context.bench.install({
      board: settings?.board ?? builtInBoard('sandbox'),
      boardFile: settings?.boardFile,
      image,
    });
    this.stopWatching = watchFolder(folder, () => {
      context.client()?.send('tree.changed', {});
      if (this.isSetUp && !builder.isBusy) void builder.checkStale();
    });

    if (isPrebuilt) {
      await builder.adopt(Infinity);
      builder.rehearse();
    } else if (settings?.recipe.kind === 'sdk') void builder.build();
    else if (settings && last) await builder.adopt(await builtAt(settings));
    else if (this.isSetUp) await builder.checkStale();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.builder.close();
    this.settingsWatch.follow([]);
    this.firmwareWatch.follow([]);
    await this.stopWatching?.();
  }

  /** Takes up what the project file and the board file now say. Call it in a turn. */
  async refresh(): Promise<void> {
    if (this.isClosed) return;
    const before = this.settings;
    const settings = await this.takeUpSettings().catch((error: unknown) => this.reportBadSettings(error));
    if (!settings) return;
    if (this.hasBadSettings && !this.builder.isBusy) this.builder.report.end(undefined, []);
    this.hasBadSettings = false;
    const isOtherChip = !before || !isDeepStrictEqual(chipOf(before.board), chipOf(settings.board));
    if (
      settings.recipe.kind === 'sdk' &&
      (isOtherChip || !this.context.bench.loaded) &&
      !isDeepStrictEqual(before, settings)
    ) {
      void this.builder.build();
    }
    await this.builder.checkStale();
  }

  read(): Promise<Project> {
    return this.context.turns.take(() => this.takeUpSettings());
  }

  async reach(): Promise<Reach> {
    const trusted = await this.context.trust.of(this.folder);
    this.isTrusted = trusted !== undefined;
    return new Reach(this.folder, trusted, this.context.sdk);
  }

  deliver({ imageFile }: BuiltProject): Promise<boolean> {
    return this.context.turns.take(() => this.start(imageFile));
  }

  /** What a build of ours has left in the firmware's file is not to be loaded as if it were another's work. */
  async disregardFirmware(): Promise<void> {
    if (this.settings) this.lastFirmware = await readFirmwareFiles(firmwareOf(this.settings)).catch(() => undefined);
  }

  /** With its sources, as far as the folder is trusted to name them. */
  async imageOf(file: ImageFile): Promise<Image> {
    const { folder, context } = this;
    const firmware = parseFirmwareFile(file);
    const isBelieved = (await context.trust.of(folder)) !== undefined;
    return { file, firmware, ...(await context.sources.find(firmware, { key: folder, within: folder, isBelieved })) };
  }

  private async load(): Promise<Project> {
    const { folder } = this;
    const files = [path.join(folder, PROJECT_FILE)];
    this.isSetUp = existsSync(files[0]);
    const reach = await this.reach();
    try {
      const settings = await loadProject(folder, (file) => {
        reach.requireFiles([file]);
        files.push(file);
      });
      if (!this.isClosed) this.firmwareWatch.follow(firmwarePathsOf(settings));
      return (this.settings = settings);
    } finally {
      if (!this.isClosed) this.settingsWatch.follow(files);
    }
  }

  /** Throws if the settings are wrong. Call it in a turn. */
  async takeUpSettings(): Promise<Project> {
    const { bench } = this.context;
    const shown = this.view;
    const before = bench.setup;
    let present = before;
    try {
      const settings = await this.load();
      if (this.isClosed || !present) return settings;
      const { board, boardFile } = settings;
      // Trust decides which of the sources may be shown.
      if (present.image && shown.isTrusted !== this.isTrusted) {
        present = { ...present, image: await this.imageOf(present.image.file) };
        bench.announce(present);
      }
      if (!isDeepStrictEqual(board, present.board))
        await bench.install({ board, boardFile, image: imageFor(settings, present) });
      else if (!isDeepStrictEqual(boardFile, present.boardFile)) bench.announce({ ...present, boardFile });
      return settings;
    } finally {
      if (!this.isClosed && bench.setup === before && !isDeepStrictEqual(shown, this.view)) bench.announce();
    }
  }

  private reportBadSettings(error: unknown): undefined {
    if (!this.isSetUp || this.builder.isBusy) return;
    this.hasBadSettings = true;
    this.builder.report.stale = true;
    this.builder.report.end('failed', diagnosticsOf(error, this.folder));
  }

  private async lastBuilt(settings: Project): Promise<Image | undefined> {
    (await this.reach()).requireFiles(firmwarePathsOf(settings));
    const image = await this.imageOf(await readFirmwareFiles(firmwareOf(settings)));
    return settings.recipe.kind === 'sdk' && objectionTo(settings.board, image.firmware) ? undefined : image;
  }

  /** Whether the firmware is new. */
  private async start(file: ImageFile): Promise<boolean> {
    const { bench } = this.context;
    if (this.isClosed || !bench.setup) return false;
    this.lastFirmware = file;
    if (isSameFile(file, bench.loaded?.file)) return false;
    const image = await this.imageOf(file);
    const problem = objectionTo(bench.setup.board, image.firmware);
    if (problem !== undefined) throw new Error(`${file.name} is not loaded. ${problem}.`);
    await bench.install({ ...bench.setup, image });
    return true;
  }

  /** For firmware that is rebuilt outside. */
  private async reloadFirmware(): Promise<void> {
    const { settings, builder, context } = this;
    if (!settings || builder.isBusy) return;
    try {
      const file = await readRebuilt(firmwareOf(settings), this.lastFirmware);
      if (!file || builder.isBusy) return;
      (await this.reach()).requireFiles(firmwarePathsOf(settings));
      const mtimeMs = await builtAt(settings);
      if (!(await context.turns.take(() => this.start(file)))) return;
      // Another has built what we could not, so our errors no longer hold.
      if (builder.report.status.ending === 'failed' && !this.hasBadSettings) builder.report.end(undefined, []);
      await builder.adopt(mtimeMs);
    } catch (error) {
      if (!this.isClosed) context.bench.tell('warning', messageOf(error));
    }
  }
}

/** When the latest of the firmware's files was written. A boot loader may be far older than the sources. */
async function builtAt(settings: Project): Promise<number> {
  return Math.max(...(await Promise.all(firmwarePathsOf(settings).map(async (file) => (await stat(file)).mtimeMs))));
}

/** What was built against the SDK for one chip is of no use on another, and is about to be replaced. */
function imageFor({ board, recipe }: Project, present: Setup): Image | undefined {
  const isAlike = board.name === present.board.name || isDeepStrictEqual(chipOf(board), chipOf(present.board));
  return recipe.kind === 'outside' || isAlike ? present.image : undefined;
}
