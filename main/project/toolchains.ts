import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { cLibraryFiles } from './c-library';
import { BuildError, CORTEX_M4F, isCxx, type Sdk, type Toolchain } from './toolchain';
import { Zig } from './zig';

export const TOOLCHAIN_NAMES = ['bundled', 'gcc'] as const;
export type ToolchainName = (typeof TOOLCHAIN_NAMES)[number];

const GCC = 'arm-none-eabi-gcc';

/** `--nmagic` keeps the ELF's own headers out of the segments that are loaded. */
const LINKER_FLAGS = ['--gc-sections', '--nmagic'];

export async function findToolchain(name: ToolchainName, sdk: Sdk): Promise<Toolchain> {
  return name === 'gcc' ? gcc(sdk) : bundled(sdk);
}

function bundled(sdk: Sdk): Toolchain {
  const zig = new Zig();
  const [port, ...others] = cLibraryFiles(sdk);
  if (![port, ...others].every(existsSync)) throw new BuildError('The C library is not built. Run "npm run build".');
  // The port is taken whole, so that its definitions win over the weak ones in Zig's archives.
  const libraries = ['--whole-archive', port, '--no-whole-archive', ...others];
  return {
    version: zig.version,
    runtime: [],
    compile: (source, args) => zig.compile(source, [...(isCxx(source) ? ['-Wno-deprecated-volatile'] : []), ...args]),
    link: (script, objects, output) =>
      zig.command('ld.lld', [
        ...['-T', script, '-L', path.dirname(script), ...LINKER_FLAGS],
        ...[...objects, ...libraries, '-o', output],
      ]),
  };
}

/** Windows looks for a bare name in the current folder first, and in a build that is the project's. */
function gccProgram(): string {
  if (process.platform !== 'win32') return GCC;
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, `${GCC}.exe`)).find(existsSync) ?? GCC;
}

async function gcc(sdk: Sdk): Promise<Toolchain> {
  const program = gccProgram();
  const { stdout: version } = await promisify(execFile)(program, ['--version']).catch(
    (error: NodeJS.ErrnoException) => {
      const cause = error.code === 'ENOENT' ? 'is not on the PATH' : `does not run (${error.code})`;
      throw new BuildError(`${GCC} ${cause}. Install it with newlib, or choose "toolchain: bundled".`);
    },
  );
  // Diagnostics are recognised by their English words.
  const command = (args: string[]) => ({ program, args: [...CORTEX_M4F, ...args], env: { LANGUAGE: 'en' } });
  return {
    version,
    runtime: [path.join(sdk.sources, 'newlib.c')],
    compile: (source, args) => command([...(isCxx(source) ? ['-Wno-volatile'] : []), ...args, '-c', source]),
    link: (script, objects, output) =>
      command([
        ...['-nostartfiles', '-L', path.dirname(script), '-T', script, ...LINKER_FLAGS.map((flag) => `-Wl,${flag}`)],
        ...[...objects, '-lm', '-o', output],
      ]),
  };
}
