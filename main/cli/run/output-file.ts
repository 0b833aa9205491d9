import { closeSync, openSync, statSync, writeFileSync } from 'node:fs';
import { causeOf, codeOf } from '../../services/documents/file-errors';

export interface OutputFile {
  write(data: string | Uint8Array): void;
  close(): void;
}

const CAUSES = new Map([
  ['ENOENT', 'its folder does not exist'],
  ['EISDIR', 'it is a folder'],
  ['EPIPE', 'its reader has gone'],
]);

/** The same for every name of one file. Undefined for what is not there, and for a device, which many may share. */
function identityOf(file: string): string | undefined {
  try {
    const facts = statSync(file, { bigint: true });
    return facts.isFile() && facts.ino !== 0n ? `${facts.dev}:${facts.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** The files that a run writes. One that fails, as on a full disk, does not cost the others. */
export class OutputFiles {
  /** A message for each file that has failed, and takes no more. */
  readonly failures: string[] = [];
  private readonly taken: Set<string | undefined>;

  /** `inputs` are never overwritten. */
  constructor(inputs: readonly string[]) {
    this.taken = new Set(inputs.map(identityOf));
  }

  /** Opens the file now, so that a bad path is found before a long run and not after it. */
  open(file: string, what: string): OutputFile {
    const complaint = (cause: string) => `cannot write the ${what} to ${file}: ${cause}`;
    const explain = (error: unknown) => complaint(CAUSES.get(codeOf(error)) ?? causeOf(error, 'permission is denied'));
    const identity = identityOf(file);
    if (identity && this.taken.has(identity)) throw new Error(complaint('this run has another use for that file'));
    let descriptor: number;
    try {
      descriptor = openSync(file, 'w');
    } catch (error) {
      throw new Error(explain(error), { cause: error });
    }
    this.taken.add(identityOf(file));

    let hasFailed = false;
    const attempt = (action: () => void) => {
      try {
        if (!hasFailed) action();
      } catch (error) {
        hasFailed = true;
        this.failures.push(explain(error));
      }
    };
    return {
      write: (data) => attempt(() => writeFileSync(descriptor, data)),
      close: () => attempt(() => closeSync(descriptor)),
    };
  }
}
