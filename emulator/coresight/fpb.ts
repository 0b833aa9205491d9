import type { Interceptor } from '../core/code-cache';
import type { Core } from '../core/core';
import type { AccessSize } from '../memory/device';
import type { MemoryBank } from '../memory/memory-bank';
import { bit, bits, RegisterBlock } from '../memory/registers';
import { componentIds } from './component-ids';

const SRAM = 0x2000_0000;
const TABLE_SIZE = 32;
const KEY = 2;
const Replace = { remap: 0, lowerHalfword: 1, upperHalfword: 2 } as const;

const comparatorFields = { ENABLE: bit(0, 'rw'), COMP: bits(28, 2, 'rw'), REPLACE: bits(31, 30, 'rw') };
type ComparatorDeclaration = { at: number; fields: typeof comparatorFields };

function layoutFor(codeCount: number, literalCount: number) {
  const comparators = Array.from({ length: codeCount + literalCount }, (_, index) => [
    `COMP${index}`,
    { at: 8 + 4 * index, fields: comparatorFields },
  ]);
  const remaps = literalCount > 0;
  const fixed = {
    CTRL: {
      at: 0,
      reset: (literalCount << 8) | (codeCount << 4),
      fields: { ENABLE: bit(0, 'ro'), KEY: bit(1, 'ro'), NUM_CODE: bits(7, 4, 'ro'), NUM_LIT: bits(11, 8, 'ro') },
    },
    REMAP: {
      at: 4,
      reset: remaps ? SRAM : 0,
      fields: { REMAP: bits(28, 5, remaps ? 'rw' : 'ro'), RMPSPT: bit(29, 'ro') },
    },
    ...componentIds('FPB'),
  };
  return Object.assign(Object.fromEntries(comparators) as Record<`COMP${number}`, ComparatorDeclaration>, fixed);
}

/** By the address of a word in the Code region, the address in SRAM that stands in for it. */
type Patches = ReadonlyMap<number, number>;

/** The Flash Patch and Breakpoint unit (TRM 8.3). Its registers are all its state, and only a power-on resets them. */
export class Fpb implements Interceptor {
  readonly block;
  patchesLiterals = false;
  private readonly codeCount: number;
  private readonly comparators;
  private breakpoints: ReadonlySet<number> = new Set();
  private codePatches: Patches = new Map();
  private literalPatches: Patches = new Map();
  private watchRemovers: (() => void)[] = [];

  constructor(private readonly core: Core) {
    const [codeCount, literalCount] = core.options.debug === 'minimum' ? [2, 0] : [6, 2];
    this.codeCount = codeCount;
    this.block = new RegisterBlock(
      'fpb',
      layoutFor(codeCount, literalCount),
      core.state.scope({ survivesReset: true }),
    );
    const r = this.block.registers;
    this.comparators = Array.from({ length: codeCount + literalCount }, (_, index) => r[`COMP${index}`]);
    r.CTRL.onWrite((written) => {
      if (written & KEY) r.CTRL.ENABLE = written & 1;
    });
    for (const register of [r.CTRL, r.REMAP, ...this.comparators]) register.onWrite(() => this.derive());
    core.state.onRestore(() => this.derive());
    core.code.interceptors.push(this);
    core.bus.onMemoryChange((bank, offset, length) => this.codePatches.size > 0 && this.changed(bank, offset, length));
  }

  intercepts(address: number): boolean {
    return this.breakpoints.has(address);
  }

  /** The unit gives the core a BKPT in place of the instruction. */
  beforeFetch(): void {
    this.core.faults.hitBreakpoint();
  }

  /** Where a halfword of code, or a vector, really comes from. */
  sourceOfCode(address: number): number {
    const patch = this.codePatches.size > 0 ? this.codePatches.get((address & ~3) >>> 0) : undefined;
    return patch === undefined ? address : patch + (address & 3);
  }

  /** What a load gets in place of `original`. Call while `patchesLiterals`. */
  patchLiteral(address: number, size: AccessSize, original: number): number {
    const patch = address % size === 0 ? this.literalPatches.get((address & ~3) >>> 0) : undefined;
    return patch === undefined ? original : (this.core.bus.peek(patch + (address & 3), size) ?? original);
  }

  private changed(bank: MemoryBank, offset: number, length: number): void {
    const table = this.block.registers.REMAP.value;
    if (bank.bases.some((base) => base + offset < table + TABLE_SIZE && table < base + offset + length)) {
      for (const word of this.codePatches.keys()) this.core.code.invalidate(word);
    }
  }

  private derive(): void {
    const { CTRL, REMAP } = this.block.registers;
    const breakpoints = new Set<number>();
    const [codePatches, literalPatches] = [new Map<number, number>(), new Map<number, number>()];
    this.comparators.forEach(({ ENABLE, COMP, REPLACE }, index) => {
      if (!CTRL.ENABLE || !ENABLE) return;
      const [word, isLiteral] = [4 * COMP, index >= this.codeCount];
      const patches = isLiteral ? literalPatches : codePatches;
      if (REPLACE === Replace.remap && REMAP.RMPSPT && !patches.has(word)) patches.set(word, REMAP.value + 4 * index);
      if (!isLiteral && REPLACE & Replace.lowerHalfword) breakpoints.add(word);
      if (!isLiteral && REPLACE & Replace.upperHalfword) breakpoints.add(word + 2);
    });
    this.adopt(breakpoints, codePatches, literalPatches);
  }

  private adopt(breakpoints: ReadonlySet<number>, codePatches: Patches, literalPatches: Patches): void {
    const { accessWatch, code } = this.core;
    for (const address of breakpoints) code.intercept(address, address + 2);
    for (const word of [...this.codePatches.keys(), ...codePatches.keys()]) {
      if (codePatches.get(word) !== this.codePatches.get(word)) code.invalidate(word);
    }
    // A watch keeps the loads on the slow path, where the patch is made.
    const outdated = this.watchRemovers;
    this.watchRemovers = [...literalPatches.keys()].map((address) =>
      accessWatch.add({ address, length: 4, access: 'read' }, () => undefined),
    );
    for (const remove of outdated) remove();
    this.breakpoints = breakpoints;
    this.codePatches = codePatches;
    this.literalPatches = literalPatches;
    this.patchesLiterals = literalPatches.size > 0;
  }
}
