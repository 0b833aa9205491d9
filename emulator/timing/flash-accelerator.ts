import type { Core } from '../core/core';
import { type Instruction, SP } from '../isa/instruction';
import { Layout } from '../memory/linear-memory';
import type { MemoryBank } from '../memory/memory-bank';
import { LAST_OLD_STAMP, LineCache, MOST_LINES, STAMP_STEP } from './line-cache';

/** What an STM32's FLASH_ACR says. */
export interface FlashAccess {
  waitStates: number;
  prefetch: boolean;
  instructionCache: boolean;
  dataCache: boolean;
}

export const LINE_SHIFT = 4;
export const LINE = 1 << LINE_SHIFT;
export const INSTRUCTION_LINES = 64;
export const DATA_LINES = 8;
/** A cycle has room for four stamps, and no run of instructions uses more lines than that. */
export const STAMPS_SHIFT = 10;
/** In cycles. The longest slice of translated code can follow before the stamps outgrow their word. */
const LONGEST_EPOCH = 1 << 21;
/** Room in the caches' tables for a read that runs over the end of flash. */
const SPARE_LINES = 16;
export const NO_LINE = -1;

/** The words of the state: a `FlashAccess`, the line last read for instructions, and the one being read ahead. */
export const FlashWord = {
  waitStates: 0,
  prefetch: 1,
  instructionCache: 2,
  dataCache: 3,
  current: 4,
  ahead: 5,
} as const;

/** The bytes that an instruction reads as data. Those from the stack are left out: it is never in flash. */
export function bytesRead({ op, rn, width, words }: Instruction): number {
  if (rn === SP) return 0;
  if (op === 'load' || op === 'loadExclusive' || op === 'tableBranch') return width;
  return op === 'loadDual' || op === 'loadMultiple' || op === 'vload' ? 4 * Math.max(words, 1) : 0;
}

/**
 * Flash that is read in lines of 128 bits, with wait states, behind a prefetcher and two caches: ST's ART accelerator.
 * It adds stalls to the timing of memory with no wait states. An instruction pays them before it does anything else.
 */
export class FlashAccelerator {
  bank: MemoryBank | undefined;
  /** The most that there have ever been, which translated code allows for. This is not machine state. */
  mostWaitStates = 0;
  readonly instructionCache: LineCache;
  readonly dataCache: LineCache;
  private readonly words: Int32Array;
  private readonly state;
  /** The cycle from which stamps count. Only their order is machine state. */
  private epoch = -Infinity;

  constructor(private readonly core: Core) {
    const { linear, state } = core;
    this.instructionCache = new LineCache(linear, Layout.instructionCache, INSTRUCTION_LINES);
    this.dataCache = new LineCache(linear, Layout.dataCache, DATA_LINES);
    this.words = linear.words(Layout.flash, Object.keys(FlashWord).length);
    this.words[FlashWord.current] = this.words[FlashWord.ahead] = NO_LINE;
    this.state = state.record('flashAccelerator', { memory: '', words: this.words, aheadReadyAt: 0 });
    state.track('flashAccelerator.instructions', this.instructionCache);
    state.track('flashAccelerator.data', this.dataCache);
    state.onReset(() => this.applyAccess());
    state.onRestore(() => {
      this.findBank();
      this.epoch = -Infinity;
    });
  }

  /** With no wait states there is nothing to model. */
  get isActive(): boolean {
    return this.bank !== undefined;
  }

  /** The lines that the prefetcher has, as one number. */
  get linesRead(): number {
    return this.words[FlashWord.current] * 2 * MOST_LINES + this.words[FlashWord.ahead];
  }

  /** The cycle at which the later of them comes. */
  get aheadReadyAt(): number {
    return this.state.aheadReadyAt;
  }

  set aheadReadyAt(cycle: number) {
    this.state.aheadReadyAt = cycle;
  }

  configure(memory: string, access: FlashAccess): void {
    this.state.memory = memory;
    this.words.set([access.waitStates, access.prefetch, access.instructionCache, access.dataCache].map(Number));
    this.applyAccess();
    this.core.refreshSettings();
  }

  /** The uses of lines at this cycle have stamps above this one. */
  stampAt(now: number): number {
    if (now - this.epoch >= LONGEST_EPOCH) {
      this.instructionCache.renumber();
      this.dataCache.renumber();
      this.epoch = now;
    }
    return LAST_OLD_STAMP + (now - this.epoch) * 2 ** STAMPS_SHIFT;
  }

  /** The line that holds an instruction's first byte, or NO_LINE if it is fetched from elsewhere. */
  lineOf({ address }: Instruction): number {
    const offset = this.offsetOf(address);
    if (offset >= 0) return offset >>> LINE_SHIFT;
    const window = this.core.bus.windowAt(address);
    return window && window.bank === this.bank ? (address - window.base) >>> LINE_SHIFT : NO_LINE;
  }

  /** The stall before an instruction, which looks for its line if it begins one or has been branched to. */
  fetchInstruction(instruction: Instruction, branchedTo: boolean, now: number): number {
    const offset = instruction.address & (LINE - 1);
    const begins = branchedTo || offset === 0;
    const straddles = offset + instruction.size > LINE;
    const line = begins || straddles ? this.lineOf(instruction) : NO_LINE;
    return line === NO_LINE ? 0 : this.fetch(begins ? line : line + 1, straddles ? line + 1 : line, now);
  }

  /** One line, or two in turn. */
  private fetch(first: number, last: number, now: number): number {
    const stamp = this.stampAt(now) + STAMP_STEP;
    const stall = this.fetchLine(first, now, stamp);
    return first === last ? stall : stall + this.fetchLine(last, now + stall, stamp + STAMP_STEP);
  }

  /** The stall of a read that begins at this address. */
  read(address: number, bytes: number): number {
    const { dataCache } = this;
    const offset = this.offsetOf(address);
    if (offset < 0) return 0;
    let stall = 0;
    let stamp = this.stampAt(this.core.scheduler.now);
    for (let line = offset >>> LINE_SHIFT; line <= (offset + bytes - 1) >>> LINE_SHIFT; line++) {
      if (!dataCache.holds(line)) stall += this.waitStates;
      if (this.words[FlashWord.dataCache]) dataCache.use(line, (stamp += STAMP_STEP));
    }
    return stall;
  }

  /** Negative outside the flash's own addresses. */
  private offsetOf(address: number): number {
    const options = this.bank?.options;
    const offset = options ? (address - options.base) | 0 : -1;
    return options && offset < options.size ? offset : -1;
  }

  private fetchLine(line: number, now: number, stamp: number): number {
    const { instructionCache: cache, state, waitStates, words } = this;
    let ready = now;
    if (!cache.holds(line) && line !== words[FlashWord.current]) {
      // A read that is under way finishes before the next starts, even if nobody wants it.
      ready = Math.max(now, state.aheadReadyAt) + (line === words[FlashWord.ahead] ? 0 : waitStates);
      const readsAhead = words[FlashWord.prefetch] === 1 && !cache.holds(line + 1);
      words[FlashWord.current] = line;
      words[FlashWord.ahead] = readsAhead ? line + 1 : NO_LINE;
      if (readsAhead) state.aheadReadyAt = ready + waitStates + 1;
    }
    if (words[FlashWord.instructionCache]) cache.use(line, stamp);
    return ready - now;
  }

  private get waitStates(): number {
    return this.words[FlashWord.waitStates];
  }

  private applyAccess(): void {
    this.findBank();
    if (!this.isActive || !this.words[FlashWord.instructionCache]) this.instructionCache.clear();
    if (!this.isActive || !this.words[FlashWord.dataCache]) this.dataCache.clear();
  }

  private findBank(): void {
    const { memory } = this.state;
    const bank = this.core.bus.banks.find(({ options }) => options.name === memory);
    const fits = bank !== undefined && bank.options.size <= (MOST_LINES - SPARE_LINES) * LINE;
    this.bank = fits && this.waitStates > 0 ? bank : undefined;
    this.mostWaitStates = Math.max(this.mostWaitStates, this.waitStates);
  }
}
