import { setFlagsFromString } from 'node:v8';

/** Later versions of V8 do not know these, and would complain of them. */
const FLAGS_UP_TO_11 = [
  // Keeps guards' exits and cache misses out of the register allocator's way. Later versions have it on.
  '--experimental-wasm-branch-hinting',
  // The translator runs in bursts, and optimising it costs more than that saves.
  '--interrupt-budget=400000',
];
const FLAGS = [
  // Optimising a region costs as much as running it for some ten milliseconds, and a large program has thousands.
  '--wasm-tiering-budget=100000000',
  // The guest's compiler has done these, and doing them again doubles the time to optimise.
  '--no-wasm-loop-unrolling',
  '--no-wasm-loop-peeling',
  // Translated code bounds its own depth and running time.
  '--no-wasm-stack-checks',
];

/** For a process that exists to emulate. Results are the same without it. */
export function tuneV8(): void {
  const isOld = Number.parseInt(process.versions.v8) <= 11;
  for (const flag of [...FLAGS, ...(isOld ? FLAGS_UP_TO_11 : [])]) setFlagsFromString(flag);
}
