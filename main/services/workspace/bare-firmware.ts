import { isDeepStrictEqual } from 'node:util';
import { type Board, boardFor, misfit, objectionTo } from '../../../boards';
import type { Firmware } from '../../../emulator/firmware';
import { messageOf } from '../../protocol/result';
import { type BoardEdit, type EditableBoard, nameForEdited, ownParts, textOf } from '../board-editing';
import { type ImageFile, parseFirmwareFile, placesOf } from '../firmware-files';
import { parseBoardFile } from '../board-files';
import { blaming, pathOf, readUserFile, type UserFile } from '../user-files';
import type { Image, Setup } from './bench';
import type { WorkspaceContext } from './context';
import { FileWatch, readRebuilt } from './watching';

/** Firmware and a board with no project around them. */
export class BareFirmware {
  /** These may exist nowhere else, so they outlast the choice of another board. */
  readonly editedBoards = new Map<string, Required<EditableBoard>>();
  readonly savedBoardTexts = new Set<string>();
  /** The present board's name among them, if it is one. */
  editedAs: string | undefined;
  /** The user picked the board, so new firmware stays on it if it fits. */
  isBoardChosen = false;
  private isInUse = false;
  private readonly firmwareWatch = new FileWatch(() => void this.reloadFirmware());
  private readonly boardWatch = new FileWatch(() => void this.reload(() => this.reloadBoard()));

  constructor(private readonly context: WorkspaceContext) {}

  get key(): string {
    const file = this.context.bench.setup?.image?.file;
    return file ? keyOf(file) : '';
  }

  /** The edited boards with parts that closing would lose. */
  get unsavedBoards(): string[] {
    return [...this.editedBoards]
      .filter(([, { boardFile }]) => ownParts(boardFile).length > 0 && !this.savedBoardTexts.has(textOf(boardFile)))
      .map(([name]) => name);
  }

  /** The window could make up firmware that names any file, so what it sends is not believed. */
  async imageOf(file: ImageFile): Promise<Image> {
    const firmware = parseFirmwareFile(file);
    const search = { key: keyOf(file), near: file.folder, isBelieved: file.folder !== undefined };
    return { file, firmware, ...(await this.context.sources.find(firmware, search)) };
  }

  /** With the board that it will run on. It changes nothing, and throws if the file is wrong. */
  async setupFor(file: ImageFile): Promise<Setup> {
    const image = await this.imageOf(file);
    const present = this.context.bench.setup;
    const chosen = this.isBoardChosen ? present : undefined;
    if (chosen && !objectionTo(chosen.board, image.firmware)) return { ...chosen, image };
    const board = blaming(file.name, () => boardToTry(image.firmware, chosen?.board));
    const objection = objectionTo(board, image.firmware);
    if (objection !== undefined) throw new Error(`${file.name}: ${objection}`);
    return { board, image };
  }

  async use(setup: Setup): Promise<void> {
    if (setup.board !== this.context.bench.setup?.board) [this.isBoardChosen, this.editedAs] = [false, undefined];
    await this.install(setup);
  }

  async useBoard({ board, boardFile }: EditableBoard, editedAs?: string): Promise<void> {
    [this.isBoardChosen, this.editedAs] = [true, editedAs];
    await this.install({ board, boardFile, image: this.context.bench.setup?.image });
  }

  async editBoard(edit: BoardEdit): Promise<void> {
    const { setup } = this.context.bench;
    if (!setup) throw new Error('Choose a board first.');
    const edited = edit(setup);
    const name = this.editedAs ?? nameForEdited(edited.boardFile, [...this.editedBoards.keys()]);
    this.editedBoards.set(name, edited);
    await this.useBoard(edited, name);
  }

  /** A project has the bench from now on. */
  leave(): void {
    [this.isInUse, this.isBoardChosen, this.editedAs] = [false, false, undefined];
    this.firmwareWatch.follow([]);
    this.boardWatch.follow([]);
  }

  private async install(setup: Setup): Promise<void> {
    await this.context.bench.install(setup);
    this.isInUse = true;
    const pathsOf = (file?: ImageFile) => placesOf(file).map(({ path }) => path);
    this.firmwareWatch.follow(pathsOf(setup.image?.file));
    this.boardWatch.follow(this.editedAs === undefined ? pathsOf(setup.boardFile) : []);
  }

  private async reload(action: () => Promise<void>): Promise<void> {
    const { turns, bench } = this.context;
    await turns.take(async () => this.isInUse && action()).catch((error) => bench.tell('warning', messageOf(error)));
  }

  private async reloadFirmware(): Promise<void> {
    const { bench } = this.context;
    const known = bench.setup?.image?.file;
    const places = placesOf(known);
    const file = places.length > 0 && (await readRebuilt(places, known));
    if (!file) return;
    await this.reload(async () => {
      const present = bench.setup;
      if (!present || present.image?.file !== known) return;
      const setup = await this.setupFor(file);
      await this.use(setup.board.name === present.board.name ? { ...present, image: setup.image } : setup);
    });
  }

  private async reloadBoard(): Promise<void> {
    const { setup } = this.context.bench;
    const place = setup?.boardFile && pathOf(setup.boardFile);
    const boardFile = place && (await readUserFile(place).catch(() => undefined));
    if (!boardFile || this.editedAs !== undefined) return;
    const files = [place];
    try {
      const board = parseBoardFile(boardFile, (file) => files.push(file));
      if (!isDeepStrictEqual(board, setup.board)) await this.context.bench.install({ ...setup, board, boardFile });
    } finally {
      this.boardWatch.follow(files);
    }
  }
}

/** If only the user's own board has the memory for it, what is wrong there is what they need to hear. */
function boardToTry(firmware: Firmware, chosen: Board | undefined): Board {
  try {
    return boardFor(firmware);
  } catch (error) {
    if (chosen && misfit(chosen, firmware) === undefined) return chosen;
    throw error;
  }
}

const keyOf = (file: UserFile) => pathOf(file) ?? file.name;
