import type { SymbolTable } from '../../firmware';
import type { FrameRules } from '../../firmware/dwarf/frame-program';
import { FIRST_SINGLE } from '../../firmware/dwarf/register-numbers';
import { ALWAYS, type Instruction, LR, NONE, PC, registersIn, SP } from '../../isa/instruction';
import type { MemoryView } from './memory-view';

/** In instructions. */
const LONGEST_PROLOGUE = 64;
const LONGEST_EPILOGUE = 16;
const FURTHEST_FIRST_CALL = 256;

/** A register by DWARF's number, and where it is relative to an SP. */
type Slot = [register: number, offset: number];

/** What the instruction adds to SP, or undefined if that is not a constant. */
export function stackChange({ op, rd, rn, rm, imm, writeBack, advance, list }: Instruction): number | undefined {
  if (writeBack && rn === SP) return advance;
  if (op === 'msr' || (op === 'loadMultiple' && list & (1 << SP))) return undefined;
  if (rd !== SP || op === 'store') return 0;
  if (rn !== SP || rm !== NONE) return undefined;
  return op === 'add' ? imm : op === 'sub' ? -imm : undefined;
}

/** What a push or a pop moves, relative to the SP before it. */
function slotsOf({ op, rd, rd2, rn, sd, imm, indexed, list, words, writeBack, advance }: Instruction): Slot[] {
  if (rn !== SP || !writeBack) return [];
  if (op === 'vload' || op === 'vstore') {
    return Array.from({ length: words }, (_, index) => [FIRST_SINGLE + sd + index, Math.min(advance, 0) + 4 * index]);
  }
  const registers = list === 0 ? [rd, rd2].filter((register) => register !== NONE) : registersIn(list);
  return registers.map((register, index) => [register === PC ? LR : register, (indexed ? imm : 0) + 4 * index]);
}

function rulesFor(cfaOffset: number, slots: Slot[], cfaFromSlots: number): FrameRules {
  const saved = slots.map(
    ([register, offset]) => [register, { kind: 'saved', offset: offset - cfaFromSlots }] as const,
  );
  return { cfaRegister: SP, cfaOffset, registers: new Map(saved) };
}

/** The rules of a function that has put nothing on the stack. */
export const LEAF_RULES = rulesFor(0, [], 0);

/**
 * Exact rules, if the code at `pc` runs straight to a return or a tail call. Clang's call frame information does not
 * describe epilogues, so it is wrong once one has begun.
 */
export function epilogueRules(memory: MemoryView, symbols: SymbolTable, pc: number): FrameRules | undefined {
  const slots: Slot[] = [];
  let released = 0;
  for (let address = pc, left = LONGEST_EPILOGUE; left > 0; left--) {
    const instruction = memory.instruction(address);
    const change = instruction && stackChange(instruction);
    if (instruction === undefined || change === undefined || change < 0) return undefined;
    const { op, rd, imm, condition, branches } = instruction;
    if (op === 'it' || op === 'undefined' || op === 'svc' || (rd === LR && change === 0)) return undefined;
    for (const [register, offset] of slotsOf(instruction)) slots.push([register, released + offset]);
    released += change;
    if (branches) {
      const target = op === 'b' && condition === ALWAYS ? symbols.at(imm >>> 0) : undefined;
      const tailCall = target?.kind === 'function' && target !== symbols.containing(pc);
      return change > 0 || op === 'bx' || tailCall ? rulesFor(released, slots, released) : undefined;
    }
    address = instruction.next;
  }
  return undefined;
}

/** A guess, from what the function that begins at `start` pushes and reserves before `pc` or its first call. */
export function prologueRules(memory: MemoryView, start: number, pc: number): FrameRules | undefined {
  const slots: Slot[] = [];
  let depth = 0;
  for (let address = start, left = LONGEST_PROLOGUE; address < pc && left > 0; left--) {
    const instruction = memory.instruction(address);
    const change = instruction && stackChange(instruction);
    if (instruction === undefined || change === undefined) return undefined;
    if (change > 0 || instruction.op === 'bl' || instruction.op === 'blx') break;
    for (const [register, offset] of slotsOf(instruction)) slots.push([register, offset - depth]);
    depth -= change;
    address = instruction.next;
  }
  return rulesFor(depth, slots, 0);
}

/** A function that never returns may make a call without saving LR, which then says nothing of its caller. */
export function hasDiscardedLink(memory: MemoryView, symbols: SymbolTable, start: number, pc: number): boolean {
  for (let address = start, left = FURTHEST_FIRST_CALL; address < pc && left > 0; left--) {
    const instruction = memory.instruction(address);
    if (instruction === undefined) return false;
    const { op, rd, rd2, rm, imm, list } = instruction;
    if (op === 'blx' || op === 'bl') return op === 'blx' || symbols.at(imm >>> 0)?.kind === 'function';
    if (list & (1 << LR) || [rd, rd2, rm].includes(LR)) return false;
    address = instruction.next;
  }
  return false;
}
