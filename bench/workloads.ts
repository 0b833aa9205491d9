import { readFileSync } from 'node:fs';
import path from 'node:path';
import { cliPath } from '../tests/support/cli';
import { root } from '../tests/support/folders';
import { buildWithGcc, mps2LinkerScript } from '../tests/support/gcc';
import { flatProgram, largeProgram, switchProgram } from './large-program';

export interface Workload {
  name: string;
  board: 'mps2-an386' | 'stm32f4-discovery';
  build(): Promise<string>;
}

const source = (file: string) => readFileSync(path.join(root, 'bench/workloads', file), 'utf8');

/** Builds once, however often it is asked. */
function workload(name: string, board: Workload['board'], build: Workload['build']): Workload {
  let built: Promise<string> | undefined;
  return { name, board, build: () => (built ??= build()) };
}

export function onMps2(name: string, file = `${name}.c`, ...flags: string[]): Workload {
  return workload(name, 'mps2-an386', () => buildWithGcc({ [file]: source(file) }, { flags }));
}

export function onStm32(name: string, ...flags: string[]): Workload {
  const linkerScript = mps2LinkerScript()
    .replace('0x00000000, LENGTH = 4M', '0x08000000, LENGTH = 1M')
    .replace('4M', '128K');
  const files = () => ({ 'main.c': source(`${name}.c`), 'clocks.c': source('stm32f407.c') });
  return workload(`${name}-stm32`, 'stm32f4-discovery', () => buildWithGcc(files(), { flags, linkerScript }));
}

export const endlessOnStm32 = (name: string): Workload =>
  onStm32(name, path.join(root, 'bench/workloads/endless.c'), '-Wl,--wrap=main');

const generated = (name: string, program: () => string) =>
  workload(name, 'mps2-an386', () => buildWithGcc({ 'main.c': program() }));

export function large(handlers: number, rounds: number): Workload {
  return generated('large', () => largeProgram(handlers, rounds));
}

/** About 500 KB of code. */
export const LARGE_HANDLERS = 3000;
export const LARGE = large(LARGE_HANDLERS, 800);

export const WORKLOADS: Workload[] = [
  ...['calls', 'dsp', 'float', 'double', 'switching'].map((name) => onMps2(name)),
  onMps2('switching-mpu', 'switching.c', '-DUSE_MPU'),
  onMps2('polling'),
  generated('switch', () => switchProgram(250, 3000)),
  LARGE,
  generated('flat', () => flatProgram(100, 3000)),
  ...['calls', 'float', 'double'].map((name) => onStm32(name)),
];

export async function runCommand({ board, build }: Workload, ...options: string[]): Promise<string[]> {
  return [process.execPath, cliPath(), 'run', await build(), '--board', board, ...options];
}
