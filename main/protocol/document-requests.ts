import { z } from 'zod';
import { filePath, name } from './arguments';
import type { DeviceSymbols, OnDisk, SaveOutcome, UnsavedEdits, YamlCheck } from './document';
import { maxFileBytes } from './limits';

const text = z.string().max(maxFileBytes);
const file = z.strictObject({ path: filePath });
/** `base` is the version on disk that the text was made from. */
const edits = { path: filePath, text, base: z.string().max(128) };

/** The files in the editor. Their text has `\n` between lines, whatever the file has. */
export const documentRequests = {
  /** Reads a file, and watches it until it is closed. */
  'document.open': file,
  /** Leaves any backup in place. */
  'document.close': file,
  /** Writes nothing unless the file is still at version `base`. */
  'document.save': z.strictObject({ ...edits, asUtf8: z.boolean().optional() }),
  'document.backUp': z.strictObject(edits),
  'document.dropBackup': file,
  /** Tells which of `paths` the window may reach, and which files within its reach have a backup. */
  'document.recall': z.strictObject({ paths: z.array(filePath).max(4096) }),
  /** Checks a board file, a project file or a scenario. Its content tells which, unless it `isBoard`. */
  'document.checkYaml': z.strictObject({ path: filePath, text, isBoard: z.boolean() }),
  /** What `device.h` declares for a board file or, with none, for the built-in board of that name. */
  'document.symbols': z.strictObject({ board: name, boardFile: filePath.optional() }),
};

export interface DocumentReplies {
  'document.open': { disk: OnDisk; unsaved: UnsavedEdits | undefined; readOnly: boolean };
  'document.save': SaveOutcome;
  /** Whether it was written. */
  'document.backUp': boolean;
  'document.recall': { reachable: string[]; backedUp: string[] };
  'document.checkYaml': YamlCheck;
  'document.symbols': DeviceSymbols;
}

export interface DocumentEvents {
  /** Something else has changed an open file. */
  'document.changed': { path: string; disk: OnDisk };
}
