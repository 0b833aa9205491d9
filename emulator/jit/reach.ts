import { type Instruction, NONE, PC, SP } from '../isa/instruction';
import type { MemoryBank } from '../memory/memory-bank';
import type { Step } from './region';

/** Bytes around a register's value that a guard has found on the fast path, so that they need no other. */
export interface Reach {
  readonly register: number;
  readonly low: number;
  /** The offset after the last byte. */
  readonly high: number;
  readonly writable: boolean;
  /** The register is a multiple of this. */
  readonly alignment: number;
  /** Where they lie, if the guard has made sure of that. */
  readonly bank: MemoryBank | undefined;
  /** The same for as long as these are the bytes of one guard. */
  readonly origin: object;
}

export type Stretch = Pick<Reach, 'low' | 'high' | 'writable'>;

const MOST_STEPS_AHEAD = 16;

const alignmentOf = (value: number): number => (value | 4) & -(value | 4);

/** Whether the address is a register plus a constant, under the ordinary rules. */
export const hasFixedOffset = ({ rn, rm, unprivileged }: Instruction): boolean =>
  rm === NONE && rn !== PC && !unprivileged;

export const offsetOf = ({ indexed, imm }: Instruction): number => (indexed ? imm | 0 : 0);

export function covers(reach: Reach, { low, high, writable }: Stretch): boolean {
  return reach.low <= low && high <= reach.high && (reach.writable || !writable);
}

export function knownAlignment(register: number, reach: Reach | undefined): number {
  return register === SP ? 4 : (reach?.alignment ?? 1);
}

/** After `distance` has been added to the register, or to a copy of it. */
export function moved(
  { low, high, writable, alignment, bank, origin }: Reach,
  register: number,
  distance: number,
): Reach {
  const left = Math.min(alignment, alignmentOf(distance));
  return { register, low: low - distance, high: high - distance, writable, alignment: left, bank, origin };
}

export function stretchOf(instruction: Instruction): Stretch {
  const { op, width, words } = instruction;
  const low = offsetOf(instruction);
  return { low, high: low + (words > 0 ? 4 * words : width), writable: op === 'vstore' || op.startsWith('store') };
}

/** A guess, for choosing guards: `Emitter.set` has the last word. */
export function mayChange(instruction: Instruction, register: number): boolean {
  const { op, rd, rd2, list, writeBack, rn } = instruction;
  if (writeBack && rn === register) return true;
  if (op === 'loadMultiple') return (list & (1 << register)) !== 0;
  return op !== 'store' && op !== 'storeDual' && (rd === register || rd2 === register);
}

/** Takes in the accesses that follow `steps[index]` from the same base, so that one guard can serve them all. */
export function widened(own: Stretch, widest: number, steps: readonly Step[], index: number): Stretch {
  const { rn } = steps[index].instruction;
  const { slaves } = steps[index].site;
  let { low, high, writable } = own;
  const end = Math.min(steps.length, index + MOST_STEPS_AHEAD);
  for (let next = index + 1; next < end; next++) {
    const before = steps[next - 1].instruction;
    if (before.branches || mayChange(before, rn)) break;
    const { instruction, site } = steps[next];
    if (instruction.rn !== rn || !site.accessesMemory || !hasFixedOffset(instruction) || instruction.inItBlock)
      continue;
    const other = stretchOf(instruction);
    const fits = Math.max(high, other.high) - Math.min(low, other.low) <= widest;
    if (!fits || site.detours !== 0 || site.slaves !== slaves) continue;
    low = Math.min(low, other.low);
    high = Math.max(high, other.high);
    writable ||= other.writable;
  }
  return { low, high, writable };
}
