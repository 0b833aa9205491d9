import { isForRunner, parseArgs, parseName } from '../protocol/requests';
import type { Client } from './client';
import { DocumentService } from './documents/document-service';
import { FileAccess } from './file-access';
import { ShellService } from './shell/shell-service';
import { UserStore } from './user-store';
import { type WorkspaceOptions, WorkspaceService } from './workspace/workspace-service';

export interface WorkbenchOptions extends WorkspaceOptions {
  /** Where settings, unsaved edits and the working copies of examples are kept. */
  dataFolder: string;
}

/** What both front doors serve. It checks each request, and hands it to the service or the runner that answers it. */
export class Workbench {
  readonly shell: ShellService;
  private readonly documents: DocumentService;
  private readonly workspace: WorkspaceService;
  private client: Client | undefined;

  constructor(options: WorkbenchOptions) {
    const context = { access: new FileAccess(), store: new UserStore(options.dataFolder), client: () => this.client };
    this.documents = new DocumentService(context);
    this.shell = new ShellService(context);
    this.workspace = new WorkspaceService(context, options);
  }

  /** Events go to the latest client. */
  connect(client: Client): void {
    this.client = client;
  }

  /** Both arguments come from the window, and are checked here. Rejects if they are not a request. */
  async request(rawName: unknown, rawArgs: unknown): Promise<unknown> {
    const name = parseName(rawName);
    const args = parseArgs(name, rawArgs);
    const { bench } = this.workspace;
    if (name === 'run.reset' && bench.death !== undefined && bench.setup) return bench.install(bench.setup);
    if (isForRunner(name)) return bench.runner.call('handle', name, args);
    const handlers = { ...this.workspace.handlers, ...this.documents.handlers, ...this.shell.handlers };
    return Reflect.apply(handlers[name], undefined, [args]);
  }

  /** Opens the projects, firmware or board files that the user has handed to the front door, and not to the page. */
  async openPaths(places: readonly string[]): Promise<void> {
    for (const result of await this.workspace.openPaths(places))
      if (!result.ok) this.workspace.bench.tell('error', result.message);
  }

  /** The edited boards with parts that closing would lose. */
  get unsavedBoards(): string[] {
    return this.workspace.unsavedBoards;
  }

  async close(): Promise<void> {
    await Promise.all([this.documents.close(), this.shell.close(), this.workspace.close()]);
  }
}
