import { closeSync, openSync, writeFileSync } from 'node:fs';
import { messageOf } from '../../protocol/result';

export interface OutputFile {
  write(data: string | Uint8Array): void;
  close(): void;
}

/** Opens the file now, so that a bad path is found before a long run and not after it. */
export function openOutputFile(file: string, what: string): OutputFile {
  function explaining<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new Error(`cannot write the ${what} to ${file}: ${messageOf(error)}`, { cause: error });
    }
  }
  const descriptor = explaining(() => openSync(file, 'w'));
  return {
    write: (data) => explaining(() => writeFileSync(descriptor, data)),
    close: () => explaining(() => closeSync(descriptor)),
  };
}
