import { realpathSync } from 'node:fs';
import path from 'node:path';
import { builtInBoards } from '../../../boards';
import { isProject } from '../../project/layout';
import type { Handlers } from '../../protocol/bridge';
import type { Result } from '../../protocol/result';
import type { Catalog } from '../../protocol/target';
import type { workspaceRequests } from '../../protocol/workspace-requests';
import type { RunnerHandle, RunnerListener } from '../../runner/runner-thread';
import type { ServiceContext } from '../context';
import { partsOf, readFirmwareFiles } from '../firmware-files';
import { isBoardFile } from '../user-files';
import { Bench } from './bench';
import { benchHandlers } from './bench-handlers';
import type { WorkspaceContext } from './context';
import { Examples } from './examples';
import { projectHandlers } from './project-handlers';
import { canRevisit } from './recent';
import { SourceFinder } from './source-finder';
import { treeHandlers } from './tree-handlers';
import { Trust } from './trust';
import { Turns } from './turns';
import { Workspace } from './workspace';

export interface WorkspaceOptions {
  /** Holds `resources` and `out`. */
  packageRoot: string;
  /** Where new projects go until the user chooses. */
  projectsFolder: string;
  /** A project or a file to start on, in place of what was open last. */
  open?: string;
  createRunner(listener: RunnerListener): RunnerHandle;
}

/** Projects, firmware and boards, as the window asks for them. */
export class WorkspaceService {
  readonly handlers: Handlers<typeof workspaceRequests>;
  readonly bench: Bench;
  private readonly context: WorkspaceContext;
  private readonly workspace: Workspace;
  private startUp: Promise<Result[]> | undefined;

  constructor(
    shared: ServiceContext,
    private readonly options: WorkspaceOptions,
  ) {
    const inPackage = (folder: string) => path.join(realpathSync.native(options.packageRoot), folder);
    const sdk = { sources: inPackage('resources/sdk'), libraries: inPackage('out/sdk') };
    const copies = path.join(shared.store.folder, 'examples');
    this.bench = new Bench(options.createRunner, shared.client, () => this.workspace.labels);
    this.context = {
      ...shared,
      sdk,
      bench: this.bench,
      examples: new Examples({ resources: inPackage('resources'), prebuilt: inPackage('out/examples'), copies }),
      sources: new SourceFinder(shared, sdk.sources),
      trust: new Trust(shared),
      turns: new Turns(),
    };
    this.workspace = new Workspace(this.context);
    this.handlers = {
      'window.attach': () => this.attach(),
      ...benchHandlers(this.context, this.workspace),
      ...projectHandlers(this.context, this.workspace, options.projectsFolder),
      ...treeHandlers(this.context, this.workspace),
    };
  }

  get unsavedBoards(): string[] {
    return this.workspace.bare.unsavedBoards;
  }

  /** For a path that the user has given, and never for one that the window has sent. */
  private openPath(place: string): Promise<Result> {
    return this.context.turns.attempt(async () => {
      await this.workspace.openPath(path.resolve(place));
      if (this.workspace.project) this.context.trust.named.add(this.workspace.project.folder);
    });
  }

  /** Likewise. A board file goes first, so that firmware lands on that board, and several firmware files are gathered. */
  async openPaths(places: readonly string[]): Promise<Result[]> {
    const isFirmware = (place: string) => !isBoardFile({ name: place }) && !isProject(place);
    const firmware = places.filter(isFirmware);
    const results = await Promise.all(
      places.filter((place) => !isFirmware(place)).map((place) => this.openPath(place)),
    );
    if (firmware.length < 2) return [...results, ...(await Promise.all(firmware.map((place) => this.openPath(place))))];
    const gather = async () =>
      this.workspace.gathering.start(partsOf(await readFirmwareFiles(firmware.map((path) => ({ path })))));
    return [...results, await this.context.turns.attempt(gather)];
  }

  async close(): Promise<void> {
    await Promise.all([this.workspace.close(), this.bench.runner.close()]);
  }

  private async attach(): Promise<Catalog> {
    const { bench, examples, client } = this.context;
    bench.announce();
    this.workspace.project?.builder.report.update({});
    // Nothing runs until a window is there to see it begin.
    const results = await (this.startUp ??= this.openFirst());
    for (const result of results.splice(0)) if (!result.ok) bench.tell('error', result.message);
    await bench.runner.call('attach');
    return {
      boards: builtInBoards().map(({ name, description }) => ({ name, title: name, description })),
      examples: examples.all,
      nativeDialogs: client()?.chooseFile !== undefined,
    };
  }

  /** What was asked for, or else what was open last, or else the welcome demo. */
  private async openFirst(): Promise<Result[]> {
    const { workspace, bench } = this;
    const { turns, examples, access, store, sdk } = this.context;
    await access.withhold(store.folder);
    await access.grant(sdk.sources, 'read');
    const results = [await turns.attempt(() => examples.load())];
    const { open } = this.options;
    const last = (await workspace.recent.visits()).at(0);
    if (open !== undefined) results.push(await this.openPath(open));
    else if (last && canRevisit(last)) results.push(await turns.attempt(() => workspace.revisit(last)));
    const welcome = examples.all.at(0);
    if (!bench.setup && welcome) results.push(await turns.attempt(() => workspace.openExample(welcome)));
    return results;
  }
}
