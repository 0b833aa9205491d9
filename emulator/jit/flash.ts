import { Paid } from '../core/interpreter';
import { NONE, PC } from '../isa/instruction';
import { Layout } from '../memory/linear-memory';
import { bytesRead, LINE_SHIFT, NO_LINE } from '../timing/flash-accelerator';
import { REFILLED } from '../timing/pipeline';
import { expectedMemory } from './emit/guards';
import type { Emitter } from './emitter';
import { lastUseOf, numberUse, oldestUse, supersede } from './flash-miss';
import { Import } from './linker';
import { call, type Code, i32, type Value } from './wasm/code';

const LINE = 1 << LINE_SHIFT;

/**
 * A hit in one of the flash accelerator's caches is a test and a few stores. A miss calls the model, which gives the
 * stall, or a negative number if the budget may not cover that. So does a read that `spills` out of its line.
 */
function probe(emitter: Emitter, cache: number, lines: Value[], miss: Code, spills: Value = 0): void {
  const { body, cycles } = emitter;
  const uses = lines.map((line) => emitter.keep(lastUseOf(cache, line)));
  const spare = emitter.temporary();
  body.rarely(
    i32.or(uses.map((use) => i32.ltU(use, oldestUse(cache))).reduce(i32.or), spills),
    () => {
      const stall = emitter.keep(miss);
      body.rarely(i32.ltS(stall, 0), () => emitter.exitBefore('final'));
      cycles.stall(stall, cache === Layout.dataCache ? 'lsu' : 'cpi');
    },
    () => lines.forEach((line, index) => body.emit(supersede(cache, uses[index]), numberUse(cache, line, spare))),
  );
}

const linesFrom = (first: number, last: number) =>
  Array.from({ length: last + 1 - first }, (_, index) => first + index);

/** `FlashAccelerator.fetchInstruction`, in WebAssembly. */
export function emitFlashFetch(emitter: Emitter): void {
  const { body, core, cycles } = emitter;
  const { instruction } = emitter.step;
  const line = core.flash.isActive ? core.flash.lineOf(instruction) : NO_LINE;
  if (line === NO_LINE) return;
  const offset = instruction.address & (LINE - 1);
  const last = offset + instruction.size > LINE ? line + 1 : line;
  const fetchFrom = (first: number) => {
    if (first > last) return;
    probe(
      emitter,
      Layout.instructionCache,
      linesFrom(first, last),
      call(Import.fetchFlash, first, last, cycles.budget()),
    );
  };
  const begins = offset === 0 ? 1 : cycles.pipeline((state) => Number(state === REFILLED));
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
  const { body, core, cycles } = emitter;
  const { instruction } = emitter.step;
  const { rn, rm, imm, amount, indexed } = instruction;
  const bytes = bytesRead(instruction);
  if (core.flash.bank === undefined || bytes === 0) return;
  // The guard that follows will keep the access to that memory.
  if ((expectedMemory(emitter, false) ?? core.flash.bank) !== core.flash.bank) return;
  const { base, size } = core.flash.bank.options;
  const miss = (offset: Value) => call(Import.readFlash, offset, i32.add(offset, bytes - 1), cycles.budget());

  const fromPc = rn === PC ? instruction.literalBase : undefined;
  if (fromPc !== undefined && rm === NONE) {
    const offset = (fromPc + imm - base) >>> 0;
    const lines = linesFrom(offset >>> LINE_SHIFT, (offset + bytes - 1) >>> LINE_SHIFT);
    if (offset < size) probe(emitter, Layout.dataCache, lines, miss(offset));
  } else {
    const displacement = rm !== NONE ? i32.shl(emitter.get(rm), amount) : indexed ? imm : 0;
    const offset = emitter.keep(i32.sub(i32.add(fromPc ?? emitter.get(rn), displacement), base));
    const spills = bytes === 1 ? 0 : i32.gtS(i32.and(offset, LINE - 1), LINE - bytes);
    body.when(i32.ltU(offset, size), () =>
      probe(emitter, Layout.dataCache, [i32.shrU(offset, LINE_SHIFT)], miss(offset), spills),
    );
  }
  emitter.paid = Paid.everything;
}
