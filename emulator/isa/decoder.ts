import { type Encoding, type EncodingTable, type Fields, usesPc } from './encoding';
import { controlEncodings } from './encodings/control';
import { dataEncodings } from './encodings/data';
import { dspEncodings } from './encodings/dsp';
import { floatEncodings } from './encodings/float';
import { memoryEncodings } from './encodings/memory';
import { narrowEncodings } from './encodings/narrow';
import { Instruction, NONE, type Operation, PC } from './instruction';

export const encodingTable: EncodingTable = [
  ...narrowEncodings,
  ...dataEncodings,
  ...dspEncodings,
  ...memoryEncodings,
  ...controlEncodings,
  ...floatEncodings,
];

export const encodings: readonly Encoding[] = encodingTable.flat();

const BRANCHES = new Set<Operation>(['b', 'bl', 'bx', 'blx', 'cbz', 'movPc', 'addPc', 'tableBranch', 'isb']);

/** Whether a first halfword begins a 32-bit instruction. */
export function isWide(halfword: number): boolean {
  return halfword >= 0xe800;
}

const [COARSE_BITS, FINE_BITS] = [7, 12];
/** The encodings that can begin with each value of the first bits, found on first use. A leading 1 tells their number. */
const candidates = new Map<number, Encoding[]>();

function candidatesFor(bits: number, size: 2 | 4, known: number): Encoding[] {
  const shift = 8 * size - known;
  const prefix = (bits >>> shift) | (1 << known);
  let rows = candidates.get(prefix);
  if (rows === undefined) {
    const among = known === FINE_BITS ? candidatesFor(bits, size, COARSE_BITS) : encodings;
    rows = among.filter((row) => row.size === size && ((bits & row.mask) ^ row.match) >>> shift === 0);
    candidates.set(prefix, rows);
  }
  return rows;
}

/** The row whose pattern these bits match, whether or not it accepts their operands. */
export function findEncoding(bits: number, size: 2 | 4): Encoding | undefined {
  return candidatesFor(bits, size, FINE_BITS).find((row) => (bits & row.mask) === row.match);
}

/** Neighbouring bits with the same letter. */
interface Run {
  readonly letter: string;
  readonly low: number;
  readonly width: number;
}

const runs = new Map<Encoding, Run[]>();

function runsOf(row: Encoding): Run[] {
  const found = Array.from(row.pattern.matchAll(/([A-Za-z])\1*/g), ({ 0: text, index }) => ({
    letter: text[0],
    low: row.pattern.length - index - text.length,
    width: text.length,
  }));
  runs.set(row, found);
  return found;
}

function extractFields(row: Encoding, bits: number): Fields {
  const fields: Record<string, number> = {};
  const all = runs.get(row) ?? runsOf(row);
  for (let index = 0; index < all.length; index++) {
    const { letter, low, width } = all[index];
    fields[letter] = ((fields[letter] ?? 0) << width) | ((bits >>> low) & ((1 << width) - 1));
  }
  return fields;
}

/** Never fails: what is not an instruction decodes to one that faults. `second` is ignored after a narrow `first`. */
export function decode(address: number, first: number, second: number, inItBlock: boolean): Instruction {
  const size = isWide(first) ? 4 : 2;
  const bits = size === 4 ? (first << 16) | second : first;
  const instruction = new Instruction(address, bits, size, inItBlock);
  const row = findEncoding(bits, size);
  if (row === undefined) return instruction;

  const fields = extractFields(row, bits);
  instruction.op = row.op;
  instruction.rd = fields.d ?? fields.x ?? NONE;
  instruction.rd2 = fields.e ?? NONE;
  instruction.rn = fields.n ?? fields.x ?? NONE;
  instruction.rm = fields.m ?? NONE;
  instruction.ra = fields.a ?? NONE;
  instruction.imm = fields.i ?? 0;
  instruction.setFlags = fields.S === 1;
  instruction.usesFpu = row.op.startsWith('v');
  Object.assign(instruction, row.operands?.(fields, instruction));

  if ((row.refused ?? usesPc)(instruction, fields)) {
    const refused = new Instruction(address, bits, size, inItBlock);
    refused.usesFpu = instruction.usesFpu;
    if (refused.usesFpu) refused.op = 'vundefined';
    return refused;
  }
  instruction.encoding = row;
  instruction.branches =
    BRANCHES.has(row.op) ||
    (row.op === 'load' && instruction.rd === PC) ||
    (row.op === 'loadMultiple' && instruction.list >> PC === 1);
  return instruction;
}
