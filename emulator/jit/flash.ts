import { Paid } from '../core/interpreter';
import { NONE, PC } from '../isa/instruction';
import { Layout } from '../memory/linear-memory';
import { bytesRead, LINE_SHIFT, NO_LINE } from '../timing/flash-accelerator';
import { CacheLayout } from '../timing/line-cache';
import { REFILLED } from '../timing/pipeline';
import { expectedMemory } from './emit/guards';
import type { Emitter } from './emitter';
import { stampSlot } from './flash-miss';
import { Import } from './linker';
import { call, type Code, i32, type Value } from './wasm/code';

const LINE = 1 << LINE_SHIFT;

/**
 * A hit in one of the flash accelerator's caches is a test and a stamp. A miss calls the model, which gives the stall, or
 * a negative number if the budget may not cover that.
 */
function probe(emitter: Emitter, cache: number, lines: Value[], miss: (budget: Code) => Code, cause: 'cpi' | 'lsu') {
  const { body, cycles } = emitter;
  const slots = lines.map((line) => emitter.keep(i32.load8U(line, cache + CacheLayout.slots)));
  const stamp = (slot: Code) => body.emit(stampSlot(cache, slot, emitter.temporary()));
  body.rarely(
    slots.map((slot) => i32.eqz(slot)).reduce(i32.or),
    () => {
      const stall = emitter.keep(miss(cycles.budget()));
      body.rarely(i32.ltS(stall, 0), () => emitter.exitBefore('final'));
      cycles.stall(stall, cause);
    },
    () => slots.forEach(stamp),
  );
}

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
    const lines = [...new Set([first, last])];
    probe(emitter, Layout.instructionCache, lines, (budget) => call(Import.fetchFlash, first, last, budget), 'cpi');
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
  const { body, core } = emitter;
  const { instruction } = emitter.step;
  const { rn, rm, imm, amount, indexed } = instruction;
  const bytes = bytesRead(instruction);
  if (core.flash.bank === undefined || bytes === 0) return;
  // The guard that follows will keep the access to that memory.
  if ((expectedMemory(emitter, false) ?? core.flash.bank) !== core.flash.bank) return;
  const { base, size } = core.flash.bank.options;
  const read = (offset: Value, lineOf: (byte: number) => Value) => {
    const bytesAt = [...Array.from({ length: Math.ceil(bytes / LINE) }, (_, index) => LINE * index), bytes - 1];
    const lines = [...new Set([...new Set(bytesAt)].map(lineOf))];
    probe(
      emitter,
      Layout.dataCache,
      lines,
      (budget) => call(Import.readFlash, i32.add(offset, base), bytes, budget),
      'lsu',
    );
  };

  const fromPc = rn === PC ? instruction.literalBase : undefined;
  if (fromPc !== undefined && rm === NONE) {
    const offset = (fromPc + imm - base) >>> 0;
    if (offset < size) read(offset, (byte) => (offset + byte) >>> LINE_SHIFT);
  } else {
    const displacement = rm !== NONE ? i32.shl(emitter.get(rm), amount) : indexed ? imm : 0;
    const offset = emitter.keep(i32.sub(i32.add(fromPc ?? emitter.get(rn), displacement), base));
    body.when(i32.ltU(offset, size), () => read(offset, (byte) => i32.shrU(i32.add(offset, byte), LINE_SHIFT)));
  }
  emitter.paid = Paid.everything;
}
