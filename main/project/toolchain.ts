import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';

/** The message is for the user. */
export class BuildError extends Error {
  override readonly name = 'BuildError';
}

export interface Sdk {
  /** `resources/sdk`. */
  sources: string;
  /** Where `buildCLibrary` puts its archives. */
  libraries: string;
}

export interface Command {
  program: string;
  args: readonly string[];
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv;
}

/** A compiler and its C library, set up for the Cortex-M4F. */
export interface Toolchain {
  /** Changes whenever the compiler does, so that old objects are not used again. */
  version: string;
  /** Sources in the SDK that connect this C library to the board. */
  runtime: string[];
  /** `args` are those that Clang and GCC have in common. */
  compile(source: string, args: readonly string[]): Command;
  link(script: string, objects: readonly string[], output: string): Command;
}

export const CORTEX_M4F = ['-mcpu=cortex-m4', '-mthumb', '-mfpu=fpv4-sp-d16', '-mfloat-abi=hard'];

export const isCxx = (source: string) => /\.(cpp|cc|cxx)$/.test(source);
export const isAssembly = (source: string) => /\.[sS]$/.test(source);
export const isSource = (name: string) => name.endsWith('.c') || isCxx(name) || isAssembly(name);
export const isHeader = (name: string) => /\.(h|hh|hpp|hxx|inc)$/.test(name);

/** Runs a tool, with no shell. `messages` is its standard error, which is never empty after a failure. */
export function runTool(
  { program, args, env }: Command,
  cwd: string,
  signal?: AbortSignal,
): Promise<{ succeeded: boolean; messages: string }> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26, windowsHide: true, signal };
    execFile(program, args, options, (error, _stdout, stderr) => {
      if (signal?.aborted) return reject(signal.reason);
      const cause = error && `${program} failed (${error.signal ?? error.code})`;
      resolve({ succeeded: !error, messages: stderr.trim() || (cause ?? '') });
    });
  });
}

/** Maps with as many at work as there are cores, and keeps the order. */
export async function onEveryCore<Item, Result>(
  items: readonly Item[],
  map: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const queue = items.entries();
  const work = async () => {
    for (const [index, item] of queue) results[index] = await map(item, index);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return results;
}
