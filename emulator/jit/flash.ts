import { Paid } from '../core/interpreter';
import { type Instruction, NONE, PC } from '../isa/instruction';
import { Layout } from '../memory/linear-memory';
import { bytesRead, LINE, LINE_SHIFT, NO_LINE } from '../timing/flash-accelerator';
import { REFILLED } from '../timing/pipeline';
import { expectedMemory } from './emit/guards';
import type { Emitter } from './emitter';
import { noteUse, tagOf } from './flash-miss';
import { Import } from './linker';
import type { Step } from './region';
import { type Code, i32, local, type Value } from './wasm/code';

/** A hit in one of the flash accelerator's caches is a test and a store. A read that `spills` from its line is a miss. */
function probe(emitter: Emitter, cache: number, line: Value, stamp: Code, miss: () => void, spills: Value = 0): void {
  const { body } = emitter;
  const tag = emitter.temporary();
  const misses = i32.or(i32.eqz(local.tee(tag, tagOf(cache, line))), spills);
  body.rarely(misses, miss, () => body.emit(noteUse(cache, local.get(tag), stamp)));
}

const mostLinesRead = (instruction: Instruction) => 1 + Math.ceil((bytesRead(instruction) - 1) / LINE);

/** Otherwise the guard that follows will keep the access to another memory. */
function mayReadFlash(emitter: Emitter, { instruction, site }: Step): boolean {
  const { bank } = emitter.core.flash;
  return bank !== undefined && bytesRead(instruction) > 0 && (expectedMemory(emitter, false, site) ?? bank) === bank;
}

const straddles = ({ address, size }: Instruction) => (address & (LINE - 1)) + size > LINE;

/** The most that misses in flash can add to a step. */
export function worstFlashStall(emitter: Emitter, step: Step, mayBeBranchedTo: boolean): number {
  const { isActive, mostWaitStates } = emitter.core.flash;
  if (!isActive) return 0;
  const { instruction } = step;
  const fetched = Number(mayBeBranchedTo || instruction.address % LINE === 0) + Number(straddles(instruction));
  const read = mayReadFlash(emitter, step) ? mostLinesRead(instruction) : 0;
  // A fetch may first have to wait for a line that is being read ahead.
  return fetched * (2 * mostWaitStates + 1) + read * mostWaitStates;
}

/** `FlashAccelerator.fetchInstruction`, in WebAssembly. */
export function emitFlashFetch(emitter: Emitter): void {
  const { body, core, cycles } = emitter;
  const { instruction } = emitter.step;
  const line = core.flash.isActive ? core.flash.lineOf(instruction) : NO_LINE;
  if (line === NO_LINE) return;
  const fetch = (wanted: number, isFetched: Value) => {
    const stamp = emitter.stamps.take();
    const miss = () => cycles.stallIn(Import.fetchFlash, 'cpi', stamp, wanted, cycles.debt());
    // Code that runs on within a line has just used it, so a hit changes nothing, and only a miss must know.
    probe(emitter, Layout.instructionCache, wanted, stamp, isFetched === 1 ? miss : () => body.when(isFetched, miss));
  };
  const begins = instruction.address % LINE === 0 ? 1 : cycles.pipeline((state) => Number(state === REFILLED));
  if (begins !== 0) fetch(line, begins);
  if (straddles(instruction)) fetch(line + 1, 1);
  emitter.paid = Paid.fetch;
}

/** `FlashAccelerator.read`, in WebAssembly. */
export function emitFlashRead(emitter: Emitter): void {
  const { body, core, cycles, step } = emitter;
  if (core.flash.bank === undefined || !mayReadFlash(emitter, step)) return;
  const { rn, rm, imm, amount, indexed, literalBase } = step.instruction;
  const { base, size } = core.flash.bank.options;
  const bytes = bytesRead(step.instruction);
  const read = (offset: Value, line: Value, spills: Value) => {
    const stamp = emitter.stamps.take(mostLinesRead(step.instruction));
    const miss = () => cycles.stallIn(Import.readFlash, 'lsu', stamp, offset, bytes);
    probe(emitter, Layout.dataCache, line, stamp, miss, spills);
  };

  if (rn === PC && rm === NONE) {
    const offset = (literalBase + imm - base) >>> 0;
    if (offset < size) read(offset, offset >>> LINE_SHIFT, Number((offset % LINE) + bytes > LINE));
  } else {
    const displacement = rm !== NONE ? i32.shl(emitter.get(rm), amount) : indexed ? imm : 0;
    const offset = emitter.keep(i32.sub(i32.add(rn === PC ? literalBase : emitter.get(rn), displacement), base));
    const spills = bytes === 1 ? 0 : i32.gtS(i32.and(offset, LINE - 1), LINE - bytes);
    body.when(i32.ltU(offset, size), () => read(offset, i32.shrU(offset, LINE_SHIFT), spills));
  }
  emitter.paid = Paid.everything;
}
