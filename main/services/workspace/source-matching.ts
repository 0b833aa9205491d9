import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { walk } from '../../project/walk';
import { isWithin } from '../file-access';

/** Firmware can name any file at all, so only these are looked for. */
export const SOURCE_NAME = /\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|inc|inl|ipp|tcc|tpp|ino|s|sx|asm|rs|zig|ad[bs])$/i;

export interface Surroundings {
  /** The folder of a bare ELF. */
  near?: string;
  /** Whether the firmware is believed about places that the user has not opened. */
  isBelieved: boolean;
}

/** The compiler's machine may have been any, so both kinds of path are understood. */
const partsOf = (name: string) => path.posix.normalize(name.replaceAll('\\', '/')).split('/');

/** Merely to look at a network share can give the user's credentials away. */
const isLocalPath = (name: string) => path.isAbsolute(name) && !/^[\\/]{2}/.test(name);

/** With links followed, if it is a source file. */
async function realSource(file: string): Promise<string | undefined> {
  try {
    const real = await realpath(file);
    return SOURCE_NAME.test(real) && (await stat(real)).isFile() ? real : undefined;
  } catch {
    return undefined;
  }
}

function sharedEnd(a: string[], b: string[]): number {
  let length = 0;
  while (length < Math.min(a.length, b.length) && a.at(-1 - length) === b.at(-1 - length)) length++;
  return length;
}

/** Pairs names with files, by the surest evidence first. */
export class SourceMatching {
  private readonly found = new Map<string, string>();
  /** By file: its name. A library's `exit.c` must not be taken for the project's. */
  private readonly claims = new Map<string, string>();

  constructor(
    private readonly names: string[],
    private readonly roots: string[],
    private readonly sdkFolder: string,
  ) {}

  async run({ near, isBelieved }: Surroundings): Promise<Map<string, string>> {
    const isInRoots = (file: string) => this.roots.some((root) => isWithin(root, file));
    const asNamed = () =>
      this.exactly((name) => (isLocalPath(name) ? name : undefined), isBelieved ? undefined : isInRoots);
    await this.exactly((name) => (isLocalPath(name) && isInRoots(name) ? name : undefined), isInRoots);
    const wasBuiltHere = this.found.size > 0;
    await this.exactly(
      (name) => this.inSdk(name),
      (file) => isWithin(this.sdkFolder, file),
    );
    // A copy of a project has firmware that names the original's files, which may still be there.
    if (wasBuiltHere) await asNamed();
    if (this.roots.length > 0 && this.missing.length > 0) {
      const walks = await Promise.all(this.roots.map((root) => walk(root, { withBuild: true })));
      await this.byEnding(
        walks.flatMap(({ files }) => files),
        isInRoots,
      );
    }
    if (!wasBuiltHere) await asNamed();
    if (near !== undefined && isBelieved) await this.byEnding(this.missing.flatMap((name) => placesNear(near, name)));
    return this.found;
  }

  private get missing(): string[] {
    return this.names.filter((name) => !this.found.has(name));
  }

  /** The SDK may have been elsewhere when the firmware was built. */
  private inSdk(name: string): string | undefined {
    const rest = /(?:^|\/)resources\/sdk\/(.*)$/.exec(partsOf(name).join('/'))?.[1];
    return rest && path.join(this.sdkFolder, rest);
  }

  private async exactly(placeOf: (name: string) => string | undefined, accepts = (_file: string) => true) {
    const { missing } = this;
    const files = await Promise.all(missing.map(placeOf).map(async (place) => place && realSource(place)));
    files.forEach((file, index) => file && accepts(file) && this.pair(missing[index], file));
  }

  /** The longest shared ending wins, and then the name from the folder that most of the others come from. */
  private async byEnding(files: string[], accepts = (_file: string) => true): Promise<void> {
    const byName = new Map<string, string[]>();
    for (const file of new Set(files)) {
      const namesakes = byName.get(path.basename(file)) ?? [];
      byName.set(path.basename(file), [...namesakes.slice(0, 63), file]);
    }
    const candidates = this.missing.flatMap((name) => {
      const parts = partsOf(name);
      return (byName.get(parts.at(-1) ?? '') ?? []).map((place) => {
        const length = sharedEnd(parts, partsOf(place));
        return { name, place, length, origin: parts.slice(0, -length).join('/') };
      });
    });
    const real = await Promise.all(candidates.map(({ place }) => realSource(place)));
    const matches = candidates.flatMap((each, index) => {
      const file = real[index];
      return file !== undefined && accepts(file) ? [{ ...each, file }] : [];
    });
    const votes = new Map<string, number>();
    for (const { origin } of matches) votes.set(origin, (votes.get(origin) ?? 0) + 1);
    matches.sort((a, b) => b.length - a.length || votes.get(b.origin)! - votes.get(a.origin)!);
    for (const { name, file } of matches) {
      const claim = this.claims.get(file);
      if (!this.found.has(name) && (claim === undefined || isSameSource(claim, name))) this.pair(name, file);
    }
  }

  private pair(name: string, file: string): void {
    this.found.set(name, file);
    this.claims.set(file, name);
  }
}

/** One compilation may say `../inc/a.h` where another says `/p/inc/a.h`. */
function isSameSource(a: string, b: string): boolean {
  const [first, second] = [a, b].map((name) => partsOf(name).filter((part) => part !== '..'));
  return sharedEnd(first, second) === Math.min(first.length, second.length);
}

/** Where a source would be if its whole tree had moved with the ELF, which is often a folder or two down. */
function placesNear(elfFolder: string, name: string): string[] {
  const parts = partsOf(name).filter((part) => part !== '' && part !== '..' && !part.includes(':'));
  const endings = parts.map((_, index) => parts.slice(index));
  return ['.', '..', '../..'].flatMap((up) =>
    endings.filter(({ length }) => up !== '../..' || length > 1).map((ending) => path.join(elfFolder, up, ...ending)),
  );
}
