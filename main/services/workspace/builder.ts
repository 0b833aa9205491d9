import { rm } from 'node:fs/promises';
import { StringDecoder } from 'node:string_decoder';
import { buildProject, type BuiltProject } from '../../project/build-project';
import {
  CompileError,
  type Diagnostic,
  diagnosticsInLog,
  formatDiagnostic,
  parseDiagnostics,
} from '../../project/diagnostics';
import type { Project } from '../../project/project-file';
import { messageOf } from '../../protocol/result';
import type { BuildOutcome } from '../../protocol/workspace-build';
import { isWithin } from '../file-access';
import { BuildReport } from './build-report';
import type { WorkspaceContext } from './context';
import type { Reach } from './reach';
import { type Survey, survey } from './staleness';
import { NeedsTrust } from './trust';
import { Turns } from './turns';

/** Long enough for the window to have drawn the example first. */
const REHEARSAL_DELAY_MS = 1500;

/** What a builder needs of the project that is open. */
export interface BuildHost {
  readonly folder: string;
  /** As last read. */
  readonly settings: Project | undefined;
  reach(): Promise<Reach>;
  /** Reads the project file again. */
  read(): Promise<Project>;
  /** Whether the firmware was new, and has been started. */
  deliver(built: BuiltProject): Promise<boolean>;
  disregardFirmware(): Promise<void>;
}

/** The loaders of project and board files give `file:line:column: cause`, as a linker does. */
export function diagnosticsOf(error: unknown, folder: string): readonly Diagnostic[] {
  if (error instanceof CompileError) return error.diagnostics;
  return parseDiagnostics(messageOf(error), folder).map((each) => ({ ...each, severity: 'error' }));
}

/** Builds the open project, one build at a time, and knows whether it needs to. */
export class Builder {
  readonly report: BuildReport;
  private readonly builds = new Turns();
  private readonly checks = new Turns();
  private waitingCheck: Promise<void> | undefined;
  private cancellation = new AbortController();
  private readonly rehearsal = new AbortController();
  /** Of the files that the firmware on the board was built from. */
  private builtStamp: string | undefined;
  private isClosed = false;

  constructor(
    private readonly context: WorkspaceContext,
    private readonly host: BuildHost,
  ) {
    this.report = new BuildReport((status) => this.isClosed || context.client()?.send('build.changed', status));
  }

  get isBusy(): boolean {
    return this.report.status.progress !== undefined;
  }

  /** Only a build that the user has asked for may ask the user for trust. */
  build({ onlyIfStale = false, mayAsk = false } = {}): Promise<BuildOutcome> {
    const { signal } = this.cancellation;
    this.rehearsal.abort();
    return this.builds.take(async () => {
      if (signal.aborted || this.isClosed) return 'failed';
      if (onlyIfStale && !(await this.isStale(await this.host.read().catch(() => undefined)))) return 'unchanged';
      this.report.begin();
      try {
        return await this.buildOnceTrusted(signal, mayAsk);
      } catch (error) {
        await this.host.disregardFirmware();
        return this.fail(error, signal);
      } finally {
        await this.checkStale();
      }
    });
  }

  cancel(): void {
    this.cancellation.abort();
    this.cancellation = new AbortController();
  }

  /** Compiles unseen what was built elsewhere, so that the first edit costs only its own file. */
  rehearse(): void {
    const { signal } = this.rehearsal;
    const { settings } = this.host;
    const compile = async () => {
      if (signal.aborted || settings?.recipe.kind !== 'sdk') return;
      await buildProject(settings, { sdk: this.context.sdk, isTrusted: false, onOutput() {}, rehearse: true, signal });
    };
    // Whatever goes wrong here, the first real build meets it again, and tells of it.
    setTimeout(() => this.builds.take(compile).catch(() => {}), REHEARSAL_DELAY_MS).unref();
  }

  /** The firmware on the board was built by other means, at that time. */
  async adopt(builtAtMs: number): Promise<void> {
    const { settings } = this.host;
    const found = settings && (await this.survey(settings));
    this.builtStamp = found && found.newestMs <= builtAtMs ? found.stamp : undefined;
    await this.checkStale();
  }

  /** However often the folder changes, one survey runs and at most one waits. */
  checkStale(): Promise<void> {
    return (this.waitingCheck ??= this.checks.take(async () => {
      this.waitingCheck = undefined;
      if (!this.isClosed) this.report.stale = await this.isStale(this.host.settings);
    }));
  }

  close(): void {
    this.isClosed = true;
    this.rehearsal.abort();
    this.cancel();
  }

  private async survey(project: Project): Promise<Survey> {
    const { trust, bench } = this.context;
    if (project.recipe.kind === 'sdk') return survey(project, (await trust.of(project.folder))?.outside ?? []);
    const sources = bench.loaded?.sources.flatMap(({ path }) => path ?? []) ?? [];
    return survey(
      project,
      sources.filter((file) => !isWithin(project.folder, file)),
    );
  }

  private async isStale(settings: Project | undefined): Promise<boolean> {
    if (!settings || !this.context.bench.loaded) return true;
    const found = await this.survey(settings).catch(() => undefined);
    return found === undefined || found.stamp !== this.builtStamp;
  }

  private async buildOnceTrusted(signal: AbortSignal, mayAsk: boolean): Promise<BuildOutcome> {
    for (;;) {
      try {
        return await this.buildAndDeliver(signal);
      } catch (error) {
        if (!(error instanceof NeedsTrust) || !mayAsk) throw error;
        this.report.step('Waiting for your answer');
        if (!(await this.context.trust.ask(this.host.folder, error.wishes, signal))) return this.decline(error, signal);
        this.report.begin();
      }
    }
  }

  /** Firmware that is there can be run without trusting its folder. */
  private async decline(error: NeedsTrust, signal: AbortSignal): Promise<BuildOutcome> {
    if (signal.aborted || !this.context.bench.loaded || !this.host.settings) throw error;
    await this.host.disregardFirmware();
    await this.adopt(Infinity);
    this.report.print('Not built, since the folder is not trusted.\n');
    this.report.end('cancelled');
    return 'unchanged';
  }

  private async buildAndDeliver(signal: AbortSignal): Promise<BuildOutcome> {
    const { report, host } = this;
    const project = await host.read();
    const reach = await host.reach();
    await reach.requireToBuild(project);
    const { stamp } = await this.survey(project);
    if (project.recipe.kind === 'outside' && project.recipe.command) report.step(`$ ${project.recipe.command}`);
    const decoder = new StringDecoder();
    const built = await buildProject(project, {
      ...{ sdk: this.context.sdk, isTrusted: true, signal },
      onStep: (step, fraction) => signal.aborted || report.step(step, fraction),
      onOutput: (bytes) => report.print(decoder.write(Buffer.from(bytes))),
    }).catch((error: unknown) => {
      if (error instanceof CompileError) reach.requireToShow(error.diagnostics);
      throw error;
    });
    await this.vet(built, reach);
    signal.throwIfAborted();
    const isNew = await host.deliver(built);
    this.builtStamp = stamp;
    report.stale = false;
    this.end('succeeded', built.warnings, `Built ${built.file}`);
    return isNew ? 'loaded' : 'unchanged';
  }

  /** What the sources include is known only now. Firmware that holds too much must not be left for the next start. */
  private async vet({ inputs, warnings, file }: BuiltProject, reach: Reach): Promise<void> {
    try {
      reach.requireFiles(inputs);
      reach.requireToShow(warnings);
    } catch (error) {
      await rm(file, { force: true });
      throw error;
    }
  }

  private fail(error: unknown, signal: AbortSignal): BuildOutcome {
    if (signal.aborted) {
      this.report.print('Cancelled.\n');
      this.report.end('cancelled');
    } else this.end('failed', diagnosticsOf(error, this.host.folder), 'The build failed.');
    return 'failed';
  }

  private end(ending: 'succeeded' | 'failed', diagnostics: readonly Diagnostic[], lastWord: string): void {
    const { report, host } = this;
    const isOwn = host.settings?.recipe.kind === 'outside';
    const printed = isOwn ? diagnosticsInLog(report.status.output, host.folder) : [];
    report.print([...diagnostics.map((each) => formatDiagnostic(each)), lastWord, ''].join('\n'));
    report.end(ending, [...printed, ...diagnostics]);
  }
}
