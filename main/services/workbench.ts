import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { boardFor, builtInBoard, builtInBoards, misfit } from '../../boards';
import type { Firmware } from '../../emulator/firmware';
import type { Handlers } from '../protocol/bridge';
import { type Args, type FileKind, parseArgs, isForRunner, parseName } from '../protocol/requests';
import { done, failure, messageOf, type Result } from '../protocol/result';
import type { Catalog, Notice, Target } from '../protocol/target';
import type { RunnerHandle, RunnerListener } from '../runner/runner-thread';
import { type EditableBoard, nameForEdited, ownParts, textOf, withoutPart, withPart } from './board-editing';
import { wiringOf } from './board-wiring';
import type { Client } from './client';
import { DocumentService } from './documents/document-service';
import { FileAccess } from './file-access';
import { ShellService } from './shell/shell-service';
import { UserStore } from './user-store';
import type { workspaceRequests } from '../protocol/workspace-requests';
import { type Example, readExamples } from './examples';
import {
  blaming,
  isBoardFile,
  memoryUse,
  parseBoardFile,
  parseFirmwareFile,
  readUserFile,
  type UserFile,
} from './user-files';

export interface WorkbenchOptions {
  examplesFolder: string;
  /** Where settings, unsaved edits and the working copies of examples are kept. */
  dataFolder: string;
  /** A file to start on, in place of the welcome demo. */
  open?: string;
  createRunner(listener: RunnerListener): RunnerHandle;
}

interface Image {
  file: UserFile;
  firmware: Firmware;
  example?: Example;
}

interface Bench extends EditableBoard {
  /** The user picked the board, so new firmware stays on it if it fits. */
  chosen: boolean;
  /** Its name among the edited boards, if it is one. */
  editedAs?: string;
  /** Kept even when it does not fit the board, ready for one that it does fit. */
  image?: Image;
}

/** What both front doors serve: the choice of board and firmware, and the runner that has them. */
export class Workbench {
  private readonly runner: RunnerHandle;
  private readonly access = new FileAccess();
  private readonly documents: DocumentService;
  readonly shell: ShellService;
  private client: Client | undefined;
  private examples: Example[] = [];
  private bench: Bench | undefined;
  /** These may exist nowhere else, so they outlast the choice of another board. */
  private readonly editedBoards = new Map<string, Required<EditableBoard>>();
  private readonly savedBoardTexts = new Set<string>();
  private runnerCrashed = false;
  /** Files open one at a time, in the order asked. */
  private opening: Promise<unknown> = Promise.resolve();
  private startUp: Promise<Notice[]> | undefined;

  constructor(private readonly options: WorkbenchOptions) {
    const context = { access: this.access, store: new UserStore(options.dataFolder), client: () => this.client };
    this.documents = new DocumentService(context);
    this.shell = new ShellService(context);
    this.runner = options.createRunner({
      frame: (frame) => this.client?.send('frame', frame),
      crashed: (cause) => {
        this.runnerCrashed = true;
        this.client?.send('notice', { severity: 'error', message: `The emulator failed: ${cause}. Press Reset.` });
      },
    });
  }

  /** Events go to the latest client. */
  connect(client: Client): void {
    this.client = client;
  }

  /** Both arguments come from the window, and are checked here. Rejects if they are not a request. */
  async request(rawName: unknown, rawArgs: unknown): Promise<unknown> {
    const name = parseName(rawName);
    const args = parseArgs(name, rawArgs);
    if (name === 'run.reset' && this.runnerCrashed && this.bench) return this.install(this.bench);
    if (isForRunner(name)) return this.runner.call('handle', name, args);
    const handlers = { ...this.handlers, ...this.documents.handlers, ...this.shell.handlers };
    return Reflect.apply(handlers[name], undefined, [args]);
  }

  /** The edited boards with parts that closing would lose. */
  get unsavedBoards(): string[] {
    return [...this.editedBoards]
      .filter(([, { boardFile }]) => ownParts(boardFile).length > 0 && !this.savedBoardTexts.has(textOf(boardFile)))
      .map(([name]) => name);
  }

  async close(): Promise<void> {
    await Promise.all([this.documents.close(), this.shell.close(), this.runner.close()]);
  }

  private readonly handlers: Handlers<typeof workspaceRequests> = {
    'window.attach': () => this.attach(),
    'build.start': () => ({ outcome: 'unchanged' }),
    'file.choose': ({ kind }) => this.chooseFile(kind),
    'file.open': (file) => this.attempt(() => this.openFile(file)),
    'file.save': (file) => this.saveFile(file),
    'example.open': ({ name }) => this.attempt(() => this.openExample(name)),
    'board.select': ({ name }) => this.attempt(() => this.useBoard({ board: builtInBoard(name) })),
    'board.selectEdited': ({ name }) => this.attempt(() => this.useEditedBoard(name)),
    'board.addPart': async (part) => {
      const result = await this.editBoard((bench) => withPart(bench, part));
      return { refusal: result.ok ? undefined : result.message };
    },
    'board.removePart': ({ name }) => this.editBoard((bench) => withoutPart(bench, name)),
  };

  private async attach(): Promise<Catalog> {
    if (this.bench) this.announce(this.bench);
    // Nothing runs until a window is there to see it begin.
    const problems = await (this.startUp ??= this.openFirst());
    for (const notice of problems.splice(0)) this.client?.send('notice', notice);
    await this.runner.call('attach');
    return {
      boards: builtInBoards().map(({ name, description }) => ({ name, title: name, description })),
      examples: this.examples.map(({ name, title, description }) => ({ name, title, description })),
      nativeDialogs: this.client?.chooseFile !== undefined,
    };
  }

  private async openFirst(): Promise<Notice[]> {
    const { open, examplesFolder } = this.options;
    const results = [await this.attempt(async () => void (this.examples = await readExamples(examplesFolder)))];
    if (open !== undefined) results.push(await this.attempt(async () => this.openFile(await readUserFile(open))));
    const welcome = this.examples.at(0);
    if (!this.bench && welcome) results.push(await this.attempt(() => this.openExample(welcome.name)));
    return results.flatMap((result) => (result.ok ? [] : [{ severity: 'error', message: result.message }]));
  }

  private attempt(action: () => Promise<void>): Promise<Result> {
    const result = this.opening.then(action).then(
      () => done,
      (error: unknown) => failure(messageOf(error)),
    );
    this.opening = result;
    return result;
  }

  private async chooseFile(kind: FileKind): Promise<Result> {
    if (!this.client?.chooseFile) return failure('This window has no file dialog. Drop the file on it.');
    const chosen = await this.client.chooseFile(kind);
    return chosen === undefined ? done : this.attempt(async () => this.openFile(await readUserFile(chosen)));
  }

  private async saveFile({ name, bytes }: Args<'file.save'>): Promise<Result> {
    if (!this.client?.chooseDestination) return failure('This window has no file dialog.');
    const chosen = await this.client.chooseDestination(name);
    if (chosen === undefined) return done;
    try {
      await writeFile(chosen, bytes);
    } catch (error) {
      return failure(`${name} was not saved: ${messageOf(error)}`);
    }
    if (isBoardFile({ name, bytes })) this.savedBoardTexts.add(textOf({ name, bytes }));
    return done;
  }

  private openFile(file: UserFile): Promise<void> {
    if (isBoardFile(file)) return this.useBoard({ board: parseBoardFile(file), boardFile: file });
    const image = { file, firmware: parseFirmwareFile(file) };
    const { bench } = this;
    if (bench?.chosen && misfit(bench.board, image.firmware) === undefined) return this.install({ ...bench, image });
    return this.install({ board: blaming(file.name, () => boardFor(image.firmware)), chosen: false, image });
  }

  private async openExample(name: string): Promise<void> {
    const example = this.examples.find((each) => each.name === name);
    if (!example) throw new Error(`There is no example named "${name}".`);
    const file = await readUserFile(example.firmware);
    const image = { file, firmware: parseFirmwareFile(file), example };
    const boardFile =
      example.boardFile === undefined ? undefined : { name: `${name}.yaml`, bytes: Buffer.from(example.boardFile) };
    const board = boardFile ? parseBoardFile(boardFile) : builtInBoard(example.board);
    await this.install({ board, boardFile, chosen: false, image });
  }

  private editBoard(edit: (bench: Bench) => Required<EditableBoard>): Promise<Result> {
    return this.attempt(async () => {
      if (!this.bench) throw new Error('Choose a board first.');
      const edited = edit(this.bench);
      const name = this.bench.editedAs ?? nameForEdited(edited.boardFile, [...this.editedBoards.keys()]);
      this.editedBoards.set(name, edited);
      await this.useBoard(edited, name);
    });
  }

  private useEditedBoard(name: string): Promise<void> {
    const edited = this.editedBoards.get(name);
    if (!edited) throw new Error(`There is no edited board named "${name}".`);
    return this.useBoard(edited, name);
  }

  private useBoard({ board, boardFile }: EditableBoard, editedAs?: string): Promise<void> {
    return this.install({ board, boardFile, editedAs, chosen: true, image: this.bench?.image });
  }

  /** Everything that can be wrong with a file has been found by now, so only here is the present run given up. */
  private async install(bench: Bench): Promise<void> {
    const { board, image } = bench;
    const problem = image && misfit(board, image.firmware);
    if (image && problem === undefined) await this.runner.call('load', { board, image: image.file.bytes });
    else await this.runner.call('unload');
    if (this.runnerCrashed) await this.runner.call('requestFrame');
    this.runnerCrashed = false;
    this.bench = bench;
    this.announce(bench);
    if (image && problem !== undefined) {
      this.client?.send('notice', { severity: 'warning', message: `${image.file.name} is not loaded. ${problem}.` });
    }
  }

  private announce({ board, boardFile, editedAs, image }: Bench): void {
    const target: Target = {
      key: image ? path.join(image.file.folder ?? '', image.file.name) : '',
      project: undefined,
      board,
      boardFile: boardFile?.name,
      boardText: boardFile && textOf(boardFile),
      ownParts: boardFile ? ownParts(boardFile) : [],
      editedBoards: [...this.editedBoards.keys()],
      editedAs,
      ...wiringOf(board),
      firmware: undefined,
    };
    if (image && misfit(board, image.firmware) === undefined) {
      const { file, firmware, example } = image;
      const memories = memoryUse(board, firmware);
      const sources = (example?.sources ?? []).map((source) => ({ ...source, path: undefined }));
      target.firmware = { fileName: file.name, example: example?.name, sources, memories };
    }
    this.client?.send('target.changed', target);
  }
}
