import { z } from 'zod';
import { bytes, filePath, name, nothing } from './arguments';
import { maxFileBytes } from './limits';
import type { Result } from './result';
import type { Catalog, Target } from './target';
import type { BuildOutcome, BuildStatus } from './workspace-build';
import type { FolderListing, ListedFile, SearchResults } from './workspace-files';
import type { ProjectSettings, RecentItem, TrustQuestion } from './workspace-projects';

const pinOrOption = z.union([z.string().max(64), z.number(), z.boolean(), z.array(z.string().max(64)).max(8)]);

const entryName = z.string().min(1).max(255);

/** Making and finding projects. A place on the disk is only ever chosen in the main process. */
export const projectRequests = {
  /** Shows the system's dialog, and opens the folder. */
  'project.choose': nothing,
  'project.recent': nothing,
  'project.openRecent': z.strictObject({ path: filePath }),
  /** The folder that new projects go in. `choose` shows the system's dialog first. */
  'project.place': z.strictObject({ choose: z.boolean() }),
  'project.create': z.strictObject({ name: entryName, example: name.optional(), board: name }),
  /** Copies the open example to a project of its own. */
  'project.saveAs': z.strictObject({ name: entryName }),
  /** For a folder with no `tailchain.yaml`: what one would probably say, and writing it. */
  'project.guess': nothing,
  'project.setUp': z.strictObject({ board: name, build: name.optional(), firmware: name.optional() }),
};

/** The files of the open project. Listing and searching take a bare ELF's sources too. */
export const treeRequests = {
  'tree.list': z.strictObject({ folder: filePath }),
  'tree.create': z.strictObject({ folder: filePath, name: entryName, isFolder: z.boolean() }),
  'tree.rename': z.strictObject({ path: filePath, name: entryName }),
  'tree.delete': z.strictObject({ path: filePath }),
  'tree.files': nothing,
  'tree.search': z.strictObject({ text: name, matchCase: z.boolean(), wholeWord: z.boolean() }),
};

/** The file is not opened, but joins those that are being gathered. */
const gather = z.boolean().optional();

/** Choosing and building what is on the bench. */
export const benchRequests = {
  /** Shows the system's file dialog, and opens the choice. */
  'file.choose': z.strictObject({ kind: z.enum(['firmware', 'board']), gather }),
  'file.open': z.strictObject({ name, bytes: bytes(maxFileBytes), gather }),
  /** Starts to put firmware together from several files, which `firmware.gathered` lists. */
  'firmware.gather': z.strictObject({ withLoaded: z.boolean() }),
  'firmware.leaveOut': z.strictObject({ id: z.int() }),
  /** Opens the gathered files as one image. The addresses are as typed. */
  'firmware.load': z.strictObject({
    addresses: z.array(z.strictObject({ id: z.int(), address: z.string().max(64) })).max(64),
  }),
  /** Shows the system's dialog for saving an export, with `name` as a suggestion. */
  'file.save': z.strictObject({
    name: z.string().regex(/^\w[\w-]{0,127}\.(csv|png|vcd|yaml)$/),
    bytes: bytes(maxFileBytes),
  }),
  'example.open': z.strictObject({ name }),
  /** Puts the open example back as it came. */
  'example.reset': nothing,
  'board.select': z.strictObject({ name }),
  /** Goes back to one of the target's `editedBoards`. */
  'board.selectEdited': z.strictObject({ name }),
  /** `settings` are the other keys of the part's entry in a board file, which the board loader checks. */
  'board.addPart': z.strictObject({
    name: z.string().min(1).max(64),
    type: z.string().max(64),
    settings: z
      .record(z.string().regex(/^(?!name$|type$)[a-z]\w{0,31}$/), pinOrOption)
      .refine((settings) => Object.keys(settings).length <= 16, 'Too many settings'),
  }),
  'board.removePart': z.strictObject({ name }),
  /** Builds the project, and starts the firmware if it is new. Replies when that is over. */
  'build.start': z.strictObject({ onlyIfStale: z.boolean() }),
  'build.cancel': nothing,
  /** Answers `trust.asked`. */
  'trust.answer': z.strictObject({ accepted: z.boolean() }),
  'trust.revoke': nothing,
  /** Shows the system's dialog for the folder that the firmware's sources are in. */
  'sources.locate': nothing,
  /** The user does not want to be asked where they are. */
  'sources.dismiss': nothing,
};

export const workspaceRequests = {
  /** A page has loaded, and needs everything from the start. */
  'window.attach': nothing,
  ...benchRequests,
  ...projectRequests,
  ...treeRequests,
};

/** The form that asked shows a refusal, so it is no `Result`. */
export interface Verdict {
  refusal: string | undefined;
}

export interface GatheredFile {
  id: number;
  name: string;
  format: 'elf' | 'hex' | 'srec' | 'uf2' | 'raw';
  /** A suggestion, for a raw image; empty for the start of flash. */
  address: string;
}

export interface WorkspaceReplies {
  'window.attach': Catalog;
  'file.choose': Result;
  'file.open': Result;
  'file.save': Result;
  'firmware.gather': Result;
  'firmware.load': Verdict;
  'example.open': Result;
  'board.select': Result;
  'board.selectEdited': Result;
  'board.addPart': Verdict;
  'board.removePart': Result;
  'build.start': { outcome: BuildOutcome };
  'example.reset': Result;
  'trust.revoke': Result;
  'sources.locate': Result;
  'sources.dismiss': Result;
  'project.choose': Result;
  'project.recent': RecentItem[];
  'project.openRecent': Result;
  'project.place': { folder: string };
  'project.create': Verdict;
  'project.saveAs': Verdict;
  'project.guess': ProjectSettings | undefined;
  'project.setUp': Verdict;
  'tree.list': FolderListing;
  'tree.create': Result<string>;
  'tree.rename': Result<string>;
  'tree.delete': Result;
  'tree.files': ListedFile[];
  'tree.search': SearchResults;
}

export interface WorkspaceEvents {
  'target.changed': Target;
  'firmware.gathered': { files: GatheredFile[] };
  'build.changed': BuildStatus;
  /** Something in the project's folder has changed. */
  'tree.changed': Record<string, never>;
  /** Only where there is no native dialog. */
  'trust.asked': TrustQuestion;
}
