import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { builtInBoard } from '../../../boards';
import { referenceTo, setProjectBoard } from '../../project/edit-project-file';
import { isProject, PROJECT_FILE } from '../../project/layout';
import { neverBuilt } from '../../protocol/workspace-build';
import type { ExampleEntry } from '../../protocol/target';
import type { BoardEdit, EditableBoard } from '../board-editing';
import { isWithin } from '../file-access';
import { type ImageFile, placeOf, placesOf, readFirmwareFiles } from '../firmware-files';
import { parseBoardFile } from '../board-files';
import { isBoardFile, pathOf, readUserFile } from '../user-files';
import { BareFirmware } from './bare-firmware';
import type { Labels } from './bench';
import type { WorkspaceContext } from './context';
import { Gathering, offsetAddressOf } from './gathering';
import { OpenProject } from './open-project';
import { addBoardFile, editProjectBoard } from './project-board';
import { canRevisit, Recent, type Visit } from './recent';

/** What is being worked on: a project, or bare firmware. Whatever here changes it is to be called in a turn. */
export class Workspace {
  readonly bare: BareFirmware;
  readonly recent: Recent;
  readonly gathering: Gathering;
  project: OpenProject | undefined;

  constructor(private readonly context: WorkspaceContext) {
    this.bare = new BareFirmware(context);
    this.recent = new Recent(context.store);
    this.gathering = new Gathering(context);
  }

  get labels(): Labels {
    const { project, bare } = this;
    const key = project?.folder ?? bare.key;
    return { key, project: project?.view, editedBoards: [...bare.editedBoards.keys()], editedAs: bare.editedAs };
  }

  requireProject(): OpenProject {
    if (!this.project) throw new Error('No project is open.');
    return this.project;
  }

  /** For a path that the user gave: a project, its project file, firmware or a board file. */
  async openPath(place: string): Promise<void> {
    if (!existsSync(place) || !isProject(place)) return this.openFile(await readFirmwareFiles([placeOf(place)]));
    const folder = await realpath(path.basename(place) === PROJECT_FILE ? path.dirname(place) : place);
    await this.openProject(folder);
    await this.recent.note({ path: folder });
  }

  async openFile(file: ImageFile): Promise<void> {
    if (file.name === PROJECT_FILE)
      throw new Error(`${PROJECT_FILE} is of no use without its folder. Use Open folder.`);
    if (isBoardFile(file)) return this.useBoard({ board: parseBoardFile(file), boardFile: file });
    // An application that is meant to lie above a boot loader: the window asks.
    if (!file.parts && offsetAddressOf(file) !== undefined) return this.gathering.start([file]);
    await this.openFirmware(file);
  }

  async openFirmware(file: ImageFile): Promise<void> {
    const setup = await this.bare.setupFor(file);
    await this.closeProject();
    await this.bare.use(setup);
    await this.noteFirmware();
  }

  async openExample(example: ExampleEntry): Promise<void> {
    await this.openProject(await this.context.examples.copyOf(example), example);
    await this.recent.note({ example: example.name });
  }

  async resetExample(example: ExampleEntry, board?: string): Promise<void> {
    await this.closeProject();
    await this.context.examples.reset(example, board).finally(() => this.openExample(example));
  }

  async revisit(visit: Visit): Promise<void> {
    if ('example' in visit) return this.openExample(this.context.examples.named(visit.example));
    if (!visit.files && (visit.board === undefined || !canRevisit(visit))) return this.openPath(visit.path);
    const file = await readFirmwareFiles(visit.files ?? [{ path: visit.path }]);
    const board = visit.board !== undefined && (await boardAt(visit.board).catch(() => undefined));
    if (!board) return this.openFirmware(file);
    const image = await this.bare.imageOf(file);
    await this.closeProject();
    await this.bare.use({ ...board, image });
    this.bare.isBoardChosen = true;
    await this.noteFirmware();
  }

  async useBoard(choice: EditableBoard, editedAs?: string): Promise<void> {
    const { project } = this;
    const example = project?.example;
    if (example && (await this.context.examples.untouchedFor(example)) !== undefined) {
      if (choice.boardFile || !example.boards.includes(choice.board.name)) return this.tryOn(choice, example, editedAs);
      await this.resetExample(example, choice.board.name);
    } else if (project) await this.setBoardOf(project, choice, editedAs !== undefined);
    else {
      await this.bare.useBoard(choice, editedAs);
      await this.noteFirmware();
    }
    this.bare.isBoardChosen = true;
  }

  async editBoard(edit: BoardEdit): Promise<void> {
    const { project } = this;
    if (!project) return this.bare.editBoard(edit);
    await editProjectBoard(await project.takeUpSettings(), edit);
    await project.refresh();
  }

  /** Looks for the firmware's sources again, and leaves the run alone. */
  async findSourcesAgain(): Promise<void> {
    const { bench } = this.context;
    const { setup } = bench;
    bench.announce(setup?.image && { ...setup, image: await (this.project ?? this.bare).imageOf(setup.image.file) });
  }

  async close(): Promise<void> {
    this.bare.leave();
    await this.project?.close();
  }

  private async openProject(folder: string, example?: ExampleEntry): Promise<void> {
    await this.close();
    this.project = new OpenProject(this.context, folder, example);
    await this.project.open();
  }

  private async closeProject(): Promise<void> {
    if (!this.project) return;
    await this.project.close();
    this.project = undefined;
    this.context.client()?.send('build.changed', neverBuilt);
  }

  /** An example would not compile for a board that it is not written for, and is not spoilt for the sake of a look. */
  private async tryOn(choice: EditableBoard, { title, boards }: ExampleEntry, editedAs?: string): Promise<void> {
    const { bench } = this.context;
    await this.closeProject();
    await this.bare.useBoard(choice, editedAs);
    if (!bench.loaded || choice.boardFile) return;
    const advice = 'To edit it again, choose it among the examples.';
    bench.tell('warning', `${title} is written for ${boards.join(', ')}, so it runs here as it was built. ${advice}`);
  }

  private async setBoardOf(
    project: OpenProject,
    { board, boardFile }: EditableBoard,
    isEdited: boolean,
  ): Promise<void> {
    const { folder, view } = project;
    if (!view.isSetUp)
      throw new Error(`${view.name} has no ${PROJECT_FILE} to name a board in. Set the folder up first.`);
    const place = boardFile && pathOf(boardFile);
    if (!boardFile) await setProjectBoard(folder, board.name);
    else if (place === undefined || isEdited) await addBoardFile(folder, boardFile);
    else {
      // To choose a file is to let the project read it, with those that it extends.
      const files = [place];
      parseBoardFile(boardFile, (file) => existsSync(file) && files.push(file));
      const real = await Promise.all(files.map((file) => realpath(file)));
      const outside = real.filter((file) => !isWithin(folder, file));
      if (outside.length > 0) await this.context.trust.allow(folder, { outside });
      await setProjectBoard(folder, referenceTo(real[0], folder));
    }
    await project.refresh();
  }

  private async noteFirmware(): Promise<void> {
    const { board, boardFile, image } = this.context.bench.setup ?? {};
    const place = image && pathOf(image.file);
    if (place === undefined || isWithin(this.context.examples.folders.prebuilt, place)) return;
    const chosen = boardFile ? pathOf(boardFile) : board?.name;
    const files = image?.file.parts && placesOf(image.file);
    await this.recent.note({ path: place, files, board: this.bare.isBoardChosen ? chosen : undefined });
  }
}

async function boardAt(nameOrPath: string): Promise<EditableBoard> {
  if (!path.isAbsolute(nameOrPath)) return { board: builtInBoard(nameOrPath) };
  const boardFile = await readUserFile(nameOrPath);
  return { board: parseBoardFile(boardFile), boardFile };
}
