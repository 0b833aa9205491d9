import { Paid } from '../core/interpreter';
import { type Instruction, NONE, PC } from '../isa/instruction';
import { Layout } from '../memory/linear-memory';
import { bytesRead, LINE, LINE_SHIFT, NO_LINE } from '../timing/flash-accelerator';
import { REFILLED } from '../timing/pipeline';
import { expectedMemory } from './emit/guards';
import type { Emitter } from './emitter';
import { lastUseOf, numberUse, oldestUse, supersede } from './flash-miss';
import { Import } from './linker';
import type { Step } from './region';
import { i32, type Value } from './wasm/code';

const linesFrom = (first: number, last: number) => (first === last ? [first] : [first, last]);

/** A hit in one of the flash accelerator's caches is a test and a few stores. A read that `spills` from its line is a miss. */
function probe(emitter: Emitter, cache: number, lines: Value[], miss: () => void, spills: Value = 0): void {
  const { body } = emitter;
  const uses = lines.map((line) => emitter.keep(lastUseOf(cache, line)));
  const spare = emitter.temporary();
  body.rarely(i32.or(uses.map((use) => i32.ltU(use, oldestUse(cache))).reduce(i32.or), spills), miss, () =>
    lines.forEach((line, index) => body.emit(supersede(cache, uses[index]), numberUse(cache, line, spare))),
  );
}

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
  const read = mayReadFlash(emitter, step) ? 1 + Math.ceil((bytesRead(instruction) - 1) / LINE) : 0;
  // A fetch may first have to wait for a line that is being read ahead.
  return fetched * (2 * mostWaitStates + 1) + read * mostWaitStates;
}

/** `FlashAccelerator.fetchInstruction`, in WebAssembly. */
export function emitFlashFetch(emitter: Emitter): void {
  const { body, core, cycles } = emitter;
  const { instruction } = emitter.step;
  const line = core.flash.isActive ? core.flash.lineOf(instruction) : NO_LINE;
  if (line === NO_LINE) return;
  const last = straddles(instruction) ? line + 1 : line;
  const fetchFrom = (first: number) => {
    const miss = () => cycles.stallIn(Import.fetchFlash, first + last, cycles.debt(), 'cpi');
    if (first <= last) probe(emitter, Layout.instructionCache, linesFrom(first, last), miss);
  };
  const begins = instruction.address % LINE === 0 ? 1 : cycles.pipeline((state) => Number(state === REFILLED));
  if (typeof begins === 'number') {
    fetchFrom(begins ? line : line + 1);
  } else {
    body.when(
      begins,
      () => fetchFrom(line),
      () => fetchFrom(line + 1),
    );
  }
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
    const miss = () => cycles.stallIn(Import.readFlash, offset, bytes, 'lsu');
    probe(emitter, Layout.dataCache, [line], miss, spills);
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
