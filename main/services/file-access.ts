import { realpath } from 'node:fs/promises';
import path from 'node:path';

/** With links followed. The last parts need not exist. */
export const realPathOf = (file: string): Promise<string> =>
  realpath(file).catch(async () => {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(await realPathOf(parent), path.basename(file));
  });

/** Whether `file` is `folder` or under it, by their spelling alone. */
export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

type Use = 'read' | 'write';

/** The files and folders that the user has opened, which are all that the window may reach. */
export class FileAccess {
  /** The entry nearest to a file decides. */
  private readonly granted = new Map<string, Use | 'none'>();

  async grant(fileOrFolder: string, use: Use = 'write'): Promise<void> {
    this.granted.set(await realPathOf(path.resolve(fileOrFolder)), use);
  }

  /** Keeps a folder out of reach even when one around it is opened. */
  async withhold(folder: string): Promise<void> {
    this.granted.set(await realPathOf(path.resolve(folder)), 'none');
  }

  /** Gives the file's real path, or throws. */
  async require(file: string, use: Use = 'read'): Promise<string> {
    const real = await realPathOf(path.resolve(file));
    const allowed = this.allowedAt(real);
    if (allowed === 'none') throw new Error(`${file} is not among the files that you have opened.`);
    if (use === 'write' && allowed === 'read') throw new Error(`${file} is part of Tailchain, and is read-only.`);
    return real;
  }

  private allowedAt(place: string): Use | 'none' {
    const parent = path.dirname(place);
    return this.granted.get(place) ?? (parent === place ? 'none' : this.allowedAt(parent));
  }
}
