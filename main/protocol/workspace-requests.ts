import { z } from 'zod';
import { bytes, name, nothing } from './arguments';
import { maxFileBytes } from './limits';
import type { Result } from './result';
import type { Catalog, Target } from './target';
import type { BuildOutcome, BuildStatus } from './workspace-build';

const pinOrOption = z.union([z.string().max(64), z.number(), z.boolean(), z.array(z.string().max(64)).max(8)]);

/** Choosing what to work on: projects, firmware and boards. */
export const workspaceRequests = {
  /** A page has loaded, and needs everything from the start. */
  'window.attach': nothing,
  /** Shows the system's file dialog, and opens the choice. */
  'file.choose': z.strictObject({ kind: z.enum(['firmware', 'board']) }),
  'file.open': z.strictObject({ name, bytes: bytes(maxFileBytes) }),
  /** Shows the system's dialog for saving an export, with `name` as a suggestion. */
  'file.save': z.strictObject({
    name: z.string().regex(/^\w[\w-]{0,127}\.(csv|png|vcd|yaml)$/),
    bytes: bytes(maxFileBytes),
  }),
  'example.open': z.strictObject({ name }),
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
};

export interface WorkspaceReplies {
  'window.attach': Catalog;
  'file.choose': Result;
  'file.open': Result;
  'file.save': Result;
  'example.open': Result;
  'board.select': Result;
  'board.selectEdited': Result;
  /** The form that asked shows a refusal, so it is no `Result`. */
  'board.addPart': { refusal: string | undefined };
  'board.removePart': Result;
  'build.start': { outcome: BuildOutcome };
}

export interface WorkspaceEvents {
  'target.changed': Target;
  'build.changed': BuildStatus;
}
