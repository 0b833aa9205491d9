import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { TEXT_ENCODINGS } from '../../../emulator/text-encoding';
import { replaceFile } from './replace-file';
import { digestOf } from './text-file';

const schema = z.object({
  format: z.literal(1),
  path: z.string(),
  text: z.string(),
  base: z.string(),
  /** For a file that is gone by the time the edits are saved. */
  textFormat: z.object({
    encoding: z.enum(TEXT_ENCODINGS),
    byteOrderMark: z.boolean(),
    lineEnd: z.enum(['\n', '\r\n', '\r']),
  }),
});

type Backup = Omit<z.infer<typeof schema>, 'format'>;

async function readBackup(file: string): Promise<Backup | undefined> {
  try {
    return schema.parse(JSON.parse(await readFile(file, 'utf8')));
  } catch {
    return undefined;
  }
}

/** Unsaved edits, as one JSON file for each file edited. */
export class Backups {
  constructor(private readonly folder: string) {}

  read(edited: string): Promise<Backup | undefined> {
    return readBackup(this.fileFor(edited));
  }

  async write(backup: Backup): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await replaceFile(this.fileFor(backup.path), JSON.stringify({ format: 1, ...backup }));
  }

  /** One that cannot be removed does no harm: it is checked against the file before it is used. */
  async remove(edited: string): Promise<void> {
    await rm(this.fileFor(edited), { force: true }).catch(() => {});
  }

  async editedPaths(): Promise<string[]> {
    const paths: string[] = [];
    for (const name of await readdir(this.folder).catch(() => [])) {
      const backup = name.endsWith('.json') ? await readBackup(path.join(this.folder, name)) : undefined;
      if (backup) paths.push(backup.path);
    }
    return paths;
  }

  private fileFor(edited: string): string {
    return path.join(this.folder, `${digestOf(edited).slice(0, 32)}.json`);
  }
}
