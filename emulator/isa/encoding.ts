import { type Instruction, type Operands, type Operation, PC } from './instruction';

/** The value of each letter in a pattern. A letter's bits are joined from left to right. */
export type Fields = Readonly<Record<string, number>>;

export interface Details {
  /** Whatever the letters do not say by themselves. */
  operands?: (fields: Fields, instruction: Instruction) => Partial<Operands>;
  /** UNDEFINED or UNPREDICTABLE, and so a UsageFault here. Without this rule, any use of the PC is refused. */
  refused?: (instruction: Instruction, fields: Fields) => boolean;
}

export interface Encoding extends Details {
  readonly size: 2 | 4;
  readonly mask: number;
  readonly match: number;
  /** One character a bit, the most significant first. */
  readonly pattern: string;
  readonly op: Operation;
  /** Assembler syntax, with placeholders that the disassembler fills. */
  readonly syntax: string;
}

/** Encodings that overlap on purpose. The first that matches wins. */
export type OverlapGroup = readonly Encoding[];
export type EncodingTable = readonly (Encoding | OverlapGroup)[];

/**
 * In `bits`, 0 and 1 must match and `-` is ignored. These letters fill an operand by themselves: d, n, m and a the
 * registers of those names, e the second of a pair, x both Rd and Rn, i the immediate, and S the flag-setting bit.
 */
export function encoding(bits: string, op: Operation, syntax: string, details: Details = {}): Encoding {
  const pattern = bits.replaceAll(' ', '');
  if (pattern.length !== 16 && pattern.length !== 32) throw new Error(`"${bits}" has ${pattern.length} bits`);
  const mask = Number.parseInt(pattern.replace(/0/g, '1').replace(/[^1]/g, '0'), 2) | 0;
  const match = Number.parseInt(pattern.replace(/[^1]/g, '0'), 2) | 0;
  const { operands, refused } = details;
  return { size: pattern.length === 16 ? 2 : 4, mask, match, pattern, op, syntax, operands, refused };
}

/** Details that are the same whatever the fields hold. */
export function fixed(operands: Partial<Operands>, refused?: Details['refused']): Details {
  return { operands: () => operands, refused };
}

export const neverRefused = (): boolean => false;

export function usesPc({ rd, rd2, rn, rm, ra }: Instruction): boolean {
  return rd === PC || rd2 === PC || rn === PC || rm === PC || ra === PC;
}

export function signExtend(value: number, width: number): number {
  return (value << (32 - width)) >> (32 - width);
}

export function countBits(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export const SHIFTS = ['lsl', 'lsr', 'asr', 'ror'] as const;

/** The manual's DecodeImmShift. */
export function immediateShift(type: number, amount: number): Partial<Operands> {
  if (amount !== 0 || type === 0) return { shift: SHIFTS[type], amount };
  return type === 3 ? { shift: 'rrx', amount: 1 } : { shift: SHIFTS[type], amount: 32 };
}

/** A run of `words` words above the base register, or just below it. */
export function block(words: number, descending: boolean, writeBack: boolean): Partial<Operands> {
  return { words, writeBack, imm: descending ? -4 * words : 0, advance: descending ? -4 * words : 4 * words };
}

export function registerList(list: number, descending: boolean, writeBack: boolean): Partial<Operands> {
  return { list, ...block(countBits(list), descending, writeBack) };
}

export function branchBy(offset: number, { address }: Instruction): Partial<Operands> {
  return { imm: (address + 4 + offset) >>> 0 };
}
