import type { BoardView } from './board';
import type { Lead, PinInfo } from './pins';

export interface SourceFile {
  /** As the firmware's line table spells it. */
  name: string;
  /** Where it is on this disk, if it was found. The window may open it. */
  path: string | undefined;
}

export interface CatalogEntry {
  name: string;
  title: string;
  description: string;
}

export interface ExampleEntry extends CatalogEntry {
  /** Those that it works on, its own first. */
  boards: string[];
}

export interface Catalog {
  boards: CatalogEntry[];
  examples: ExampleEntry[];
  /** Whether `file.choose` works. A browser uses its own picker, and sends the bytes. */
  nativeDialogs: boolean;
}

export interface MemoryUse {
  /** A RAM that the board starts from counts as flash when the data is elsewhere. */
  role: 'Flash' | 'RAM';
  name: string;
  size: number;
  used: number;
}

export interface FirmwareView {
  fileName: string;
  sources: SourceFile[];
  /** Its sources are not where it says, and the user has not yet been asked where they are. */
  sourcesMoved: boolean;
  memories: MemoryUse[];
}

/** Paths are absolute, and the window may reach all that is in `folder`. */
export interface ProjectView {
  folder: string;
  name: string;
  /** The source to show first. */
  mainFile?: string;
  boardFile?: string;
  /** The name of the example whose working copy it is. */
  example?: string;
  /** False for a folder with no `tailchain.yaml`. */
  isSetUp: boolean;
  isTrusted: boolean;
}

/** The board, and what is loaded on it. */
export interface Target {
  /** What is being worked on: the project's folder, or the firmware's path. */
  key: string;
  project: ProjectView | undefined;
  board: BoardView;
  /** The name of the board file, unless the board is built in. */
  boardFile: string | undefined;
  /** That file's text, with any parts that have been added since, and the parts that it brings. */
  boardText: string | undefined;
  ownParts: string[];
  /** The names of the boards whose parts have been changed in the window, and which of them this is. */
  editedBoards: string[];
  editedAs: string | undefined;
  pins: PinInfo[];
  /** By part name. */
  leads: Record<string, Lead[]>;
  firmware: FirmwareView | undefined;
}

export interface Notice {
  severity: 'error' | 'warning';
  message: string;
}
