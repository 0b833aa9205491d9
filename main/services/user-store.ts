import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import writeAtomically from 'write-file-atomic';
import type { z } from 'zod';

/** What Tailchain remembers between starts, as one JSON file a name. */
export class UserStore {
  constructor(readonly folder: string) {}

  /** Undefined if nothing usable is there. */
  async read<Value>(name: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
    try {
      return schema.parse(JSON.parse(await readFile(this.fileOf(name), 'utf8')).value);
    } catch {
      return undefined;
    }
  }

  async write(name: string, value: unknown): Promise<void> {
    await mkdir(path.dirname(this.fileOf(name)), { recursive: true });
    await writeAtomically(this.fileOf(name), JSON.stringify({ format: 1, value }));
  }

  private fileOf(name: string): string {
    return path.join(this.folder, `${name}.json`);
  }
}
