import type { MemoryOptions } from '../options';

/** Where things lie in the one WebAssembly memory that both engines work on. Byte offsets. */
export const Layout = {
  r: 0,
  s: 64,
  status: 192,
  derived: 256,
  /** What translated code and its dispatcher tell each other. */
  exchange: 320,
  deviceReads: 0x800,
  /** For the timing of the data bus: a word, and a byte for each of its pages. */
  lastDataAddress: 512,
  slowPages: 0x10_0000,
  /** The table by which translated code finds other translated code. */
  links: 0x20_0000,
  /** For the profiler. */
  transferLog: 0x30_0000,
  counters: 0x70_0000,
  /** For the flash accelerator: its state, and its two caches. */
  flash: 0x400,
  instructionCache: 0x110_0a00,
  dataCache: 0x115_0d00,
  /** For the timing of the data bus: which of its slaves has each kilobyte. */
  slaves: 0x120_0000,
  /** One byte for every granule of the 4 GB address space. */
  permissions: 0x160_0000,
  /** Guest address 0. */
  guest: 0x960_0000,
} as const;

export const GRANULE_SHIFT = 5;
export const GRANULE = 1 << GRANULE_SHIFT;

/** Memory above this gets a buffer of its own and no fast path: Windows commits every page that is mapped. */
const DIRECT_LIMIT = 0x4000_0000;
const WASM_PAGE = 0x1_0000;

export function isDirect({ base, size }: MemoryOptions): boolean {
  return base + size <= DIRECT_LIMIT;
}

export class LinearMemory {
  readonly wasm: WebAssembly.Memory;
  readonly guest: DataView;
  readonly permissions: Uint8Array;

  constructor(memories: readonly MemoryOptions[]) {
    const top = Math.max(0, ...memories.filter(isDirect).map(({ base, size }) => base + size));
    const pages = Math.ceil((Layout.guest + top) / WASM_PAGE);
    this.wasm = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.guest = new DataView(this.wasm.buffer, Layout.guest);
    this.permissions = new Uint8Array(this.wasm.buffer, Layout.permissions, Layout.guest - Layout.permissions);
  }

  words(offset: number, count: number): Int32Array {
    return new Int32Array(this.wasm.buffer, offset, count);
  }

  bytesFor(memory: MemoryOptions): Uint8Array {
    if (!isDirect(memory)) return new Uint8Array(memory.size);
    return new Uint8Array(this.wasm.buffer, Layout.guest + memory.base, memory.size);
  }
}
