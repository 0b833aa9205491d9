import { type HostFolder, SemihostingError } from '../../emulator/semihosting/files';
import type { Journal } from './journal';

export type FolderAnswer = { value: unknown } | { error: SemihostingError };

/** The host's files cannot go back in time. A replay leaves them alone, and gets the answers that the run first got. */
export function replayedFolder(folder: HostFolder, journal: Journal<FolderAnswer>): HostFolder {
  function ask(call: () => unknown): FolderAnswer {
    try {
      return { value: call() };
    } catch (error) {
      if (error instanceof SemihostingError) return { error };
      throw error;
    }
  }

  function once<Result>(call: () => Result): Result {
    let answer = journal.next;
    if (answer) journal.advance();
    else {
      answer = ask(call);
      // An error holds its stack, which is about as large as a short read.
      const bytes = 'error' in answer ? 1024 : answer.value instanceof Uint8Array ? answer.value.buffer.byteLength : 0;
      journal.append(answer, bytes);
    }
    if ('error' in answer) throw answer.error;
    return answer.value as Result;
  }

  return {
    open: (name, how) => once(() => folder.open(name, how)),
    read: (name, position, length) => once(() => Uint8Array.from(folder.read(name, position, length))),
    write: (name, position, bytes) => once(() => folder.write(name, position, bytes)),
    length: (name) => once(() => folder.length(name)),
    remove: (name) => once(() => folder.remove(name)),
    rename: (from, to) => once(() => folder.rename(from, to)),
  };
}
