import { setFlagsFromString } from 'node:v8';

/** With the last version of V8 that takes each: a later one would complain of it. */
type Flag = [flag: string, lastVersion?: number];

const FLAGS: Flag[] = [
  // Keeps guards' exits and cache misses out of the register allocator's way. Later versions have it on.
  ['--experimental-wasm-branch-hinting', 12.9],
  // Optimising a region costs as much as running it for some milliseconds, and a large program has thousands.
  ['--wasm-tiering-budget=40000000'],
  // The guest's compiler has done these, and doing them again doubles the time to optimise.
  ['--no-wasm-loop-unrolling'],
  ['--no-wasm-loop-peeling'],
  // Translated code bounds its own depth and running time.
  ['--no-wasm-stack-checks'],
];

/** The translator runs in bursts, and optimising it costs more than that saves. A paced run is mostly other JavaScript. */
const FLAT_OUT_FLAGS: Flag[] = [['--interrupt-budget=400000', 11.3]];

/** For a process that exists to emulate. Results are the same without it. */
export function tuneV8({ flatOut = false } = {}): void {
  const version = Number.parseFloat(process.versions.v8);
  for (const [flag, lastVersion = Infinity] of [...FLAGS, ...(flatOut ? FLAT_OUT_FLAGS : [])])
    if (version <= lastVersion) setFlagsFromString(flag);
}
