import { realpath } from 'node:fs/promises';
import path from 'node:path';

/** With links followed. The last part need not exist. */
const resolved = (file: string): Promise<string> =>
  realpath(file).catch(async () => {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(await resolved(parent), path.basename(file));
  });

/** The files and folders that the user has opened, which are all that the window may reach. */
export class FileAccess {
  private readonly granted = new Set<string>();

  async grant(fileOrFolder: string): Promise<void> {
    this.granted.add(await resolved(path.resolve(fileOrFolder)));
  }

  /** Gives the file's real path, or throws. */
  async require(file: string): Promise<string> {
    const real = await resolved(path.resolve(file));
    for (let inner = '', place = real; place !== inner; inner = place, place = path.dirname(place)) {
      if (this.granted.has(place)) return real;
    }
    throw new Error(`${file} is not among the files that you have opened.`);
  }
}
