import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Board } from '../../boards';
import { ByteReader } from '../../emulator/firmware/byte-reader';
import { readSections, readSymbols } from '../../emulator/firmware/elf-sections';
import { compileObject } from './compile-object';
import { deviceHeader } from './device-header';
import { CompileError, type Diagnostic, parseDiagnostics } from './diagnostics';
import { linkerScript } from './linker-script';
import { withResponseFile } from './response-file';
import { BuildError, isAssembly, isCxx, onEveryCore, runTool, type Sdk, type Toolchain } from './toolchain';
import { findToolchain, type ToolchainName } from './toolchains';
import { writeIfChanged, writeViaDraft } from './work-files';

/** How a caller follows a build, and stops it. */
export interface BuildControl {
  signal?: AbortSignal;
  /** `fraction` is how much of the build lies before this step. */
  onStep?(step: string, fraction: number): void;
}

/** Every path is absolute. */
export interface FirmwareBuild extends BuildControl {
  board: Board;
  sdk: Sdk;
  /** Default `bundled`. */
  toolchain?: ToolchainName;
  /** C, C++ and assembly files. */
  sources: readonly string[];
  /** The program's own headers, as far as they are known. */
  headers?: readonly string[];
  /** The ELF to write. */
  output: string;
  /** Keeps the objects, `device.h` and `link.ld` from one build to the next. Default: the folder of `output`. */
  workFolder?: string;
  /** For the compiler, after the defaults `-O2 -g -Wall`. */
  flags?: readonly string[];
  /** Likewise, but not for the SDK's sources, which a program's macros and headers must not disturb. */
  programFlags?: readonly string[];
  /** Default: one made from the board. */
  linkerScript?: string;
}

export interface BuiltFirmware {
  /** What was written to `output`. */
  image: Uint8Array;
  warnings: Diagnostic[];
  /** The sources that were not up to date. */
  compiled: string[];
  /** The sources and what they include, but for the compiler's own headers. */
  inputs: string[];
}

const COMMON_FLAGS = ['-O2', '-g', '-Wall', '-ffunction-sections', '-fdata-sections', '-fno-math-errno'];
const CXX_FLAGS = ['-std=gnu++20', '-fno-exceptions', '-fno-rtti', '-fno-threadsafe-statics'];

/** Builds a program against the SDK. Throws a `BuildError`, which is a `CompileError` if the program is at fault. */
export async function buildFirmware(build: FirmwareBuild): Promise<BuiltFirmware> {
  const { board, sdk, sources, headers = [], output, flags = [], programFlags = [], signal, onStep } = build;
  if (!board.core.fpu || board.core.bigEndian) {
    throw new BuildError(`The SDK needs a little-endian core with an FPU, which ${board.name} does not have`);
  }
  const toolchain = await findToolchain(build.toolchain ?? 'bundled', sdk);
  const folder = build.workFolder ?? path.dirname(output);
  const script = build.linkerScript ?? path.join(folder, 'link.ld');
  await mkdir(folder, { recursive: true });
  await writeIfChanged(path.join(folder, 'device.h'), deviceHeader(board));
  if (build.linkerScript === undefined) await writeIfChanged(script, linkerScript(board));

  const warnings: Diagnostic[] = [];
  const compiled: string[] = [];
  const inputs = new Set<string>();
  const steps = sources.length + runtimeSources(build, toolchain, false).length + 1;
  let stepsBegun = 0;
  const compile = async (files: readonly string[], ownFlags: readonly string[]) => {
    const includes = [folder, path.join(sdk.sources, 'include')].flatMap((each) => ['-I', each]);
    const results = await onEveryCore(files, (source) => {
      const args = [...COMMON_FLAGS, ...languageFlags(source), ...flags, ...ownFlags, ...includes];
      onStep?.(`Compiling ${path.basename(source)}`, stepsBegun++ / steps);
      return compileObject({ toolchain, source, args, folder, headers, signal });
    });
    for (const input of results.flatMap((result) => result.inputs)) inputs.add(input);
    warnings.push(...results.flatMap(({ diagnostics }) => diagnostics));
    compiled.push(...results.filter(({ wasUpToDate }) => !wasUpToDate).map(({ source }) => source));
    const objects = results.map(({ object }) => object);
    if (!objects.every((object) => object !== undefined)) throw new CompileError(warnings);
    return objects;
  };

  const program = await compile(sources, programFlags);
  const hasOwnStartUp = (await onEveryCore(program, definesResetHandler)).includes(true);
  const runtime = await compile(runtimeSources(build, toolchain, hasOwnStartUp), []);

  // Linking is quick, so it is always done, and nothing need track scripts and libraries.
  onStep?.('Linking', stepsBegun / steps);
  const image = await writeViaDraft(output, async (draft) => {
    const { succeeded, messages } = await withResponseFile(folder, [...program, ...runtime], (objects) =>
      runTool(toolchain.link(script, [objects], draft), folder, signal),
    );
    warnings.push(...parseDiagnostics(messages.replaceAll(draft, output), folder));
    if (!succeeded) throw new CompileError(warnings);
    return readFile(draft);
  });
  return { image, warnings, compiled, inputs: [...inputs] };
}

function languageFlags(source: string): string[] {
  if (isAssembly(source)) return ['-I', path.dirname(source)]; // for .include and .incbin
  return isCxx(source) ? CXX_FLAGS : [];
}

async function definesResetHandler(object: string): Promise<boolean> {
  const file = new ByteReader(await readFile(object), false);
  return readSymbols(file, readSections(file)).all.some(
    ({ name, binding }) => name === 'Reset_Handler' && binding !== 'local',
  );
}

function runtimeSources({ board, sdk, sources }: FirmwareBuild, toolchain: Toolchain, hasOwnStartUp: boolean) {
  return [
    ...(hasOwnStartUp ? [] : [path.join(sdk.sources, 'startup.c')]),
    consoleDriver(board, sdk),
    ...toolchain.runtime,
    ...(sources.some(isCxx) ? [path.join(sdk.sources, 'cxx.cpp')] : []),
  ];
}

/** Drivers are named after the peripheral model that they drive. */
function consoleDriver(board: Board, sdk: Sdk): string {
  const driver = (name: string) => path.join(sdk.sources, 'console', `${name}.c`);
  const model = board.peripherals.find(({ name }) => name === board.console)?.model;
  return driver(model !== undefined && existsSync(driver(model)) ? model : 'semihosting');
}
