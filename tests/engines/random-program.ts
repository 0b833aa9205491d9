import { encodings } from '../../emulator/isa/decoder';
import type { Encoding } from '../../emulator/isa/encoding';
import { type Instruction, NONE, PC, SP } from '../../emulator/isa/instruction';
import type { Random } from '../peers/instructions/random';
import { decodeBits, fill, halfwordsOf, sizeOf } from '../peers/instructions/samples';

/** The rig keeps these pointing at data, or small, so that most accesses succeed. */
export const INDEX = 6;
export const POINTERS = [7, 8];
const KEPT = [INDEX, ...POINTERS, SP];

const NOP = 0xbf00;
const BX_LR = 0x4770;
const PUSH_LR = 0xb510;
const POP_PC = 0xbd10;
const RARE = ['undefined', 'vundefined', 'noCoprocessor', 'bkpt', 'svc', 'wfi', 'wfe', 'msr', 'cps', 'vmsr', 'isb'];
const LAID_OUT = ['it', 'b', 'bl', 'cbz', 'tableBranch'];

const isMemory = ({ op }: { op: string }) => /load|store/i.test(op);
const isFloat = ({ op }: Encoding) => op.startsWith('v');
const rows = encodings.filter(({ op }) => !LAID_OUT.includes(op));

/** Programs of one flavour repeat the same pairs of instructions often enough to meet their rare cases. */
const FLAVOURS = [
  rows,
  rows.filter((row) => !isFloat(row)),
  rows.filter((row) => row.size === 2),
  rows.filter((row) => isMemory(row) || row.size === 2),
  rows.filter((row) => isFloat(row) || row.op === 'divide' || row.op === 'add'),
];

function isTame(instruction: Instruction): boolean {
  const { op, rd, rd2, rn, rm, list, branches, imm } = instruction;
  if (branches || KEPT.includes(rd) || KEPT.includes(rd2)) return false;
  if (op === 'msr') return imm <= 3 || (imm >= 16 && imm <= 18);
  if (op === 'cps') return list === 2;
  if (op === 'loadMultiple' && KEPT.some((register) => list & (1 << register))) return false;
  return !isMemory(instruction) || ([...POINTERS, SP, PC].includes(rn) && (rm === NONE || rm === INDEX));
}

/** A piece of the program. Its halfwords may depend on where it and the others lie. */
interface Piece {
  size: number;
  halfwords(address: number, starts: number[]): number[];
}

const literally = (...instructions: number[]): Piece => ({
  size: instructions.reduce((sum, bits) => sum + sizeOf(bits), 0),
  halfwords: () => instructions.flatMap(halfwordsOf),
});

function farBranch(from: number, to: number, link: boolean): number[] {
  const offset = (to - from - 4) >> 1;
  return [0xf000 | ((offset >> 11) & 0x7ff), (link ? 0xf800 : 0xb800) | (offset & 0x7ff)];
}

/**
 * Code with no purpose: instructions from every row of the decode table, IT blocks, branches in all directions (so
 * loops nest, overlap and have several entries), counted loops, calls, returns and jump tables. Now and then an instruction is wild.
 */
export function randomProgram(random: Random, base: number, pieceCount: number): { code: number[]; starts: number[] } {
  const flavour = random.pick(FLAVOURS);
  const instruction = (inItBlock: boolean): number => {
    for (;;) {
      const row = random.pick(flavour);
      if (RARE.includes(row.op) && !random.oneIn(4)) continue;
      const given = isMemory(row) ? { n: random.pick([...POINTERS, SP]), m: INDEX } : {};
      const bits = fill(row, random, given);
      const decoded = decodeBits(0, bits, inItBlock);
      const wild = random.oneIn(60) && decoded.op !== 'bkpt' && decoded.op !== 'cps' && decoded.op !== 'msr';
      if (wild || (decoded.encoding === row && row.op !== 'bkpt' && isTame(decoded))) return bits;
    }
  };

  const piece = (index: number): Piece => {
    const near = () => Math.min(Math.max(index + random.between(-5, 9), 0), pieceCount);
    const [target, anywhere] = [near(), random.below(pieceCount)];
    const narrowOffset = (address: number, starts: number[]) => (starts[target] - address - 4) >> 1;
    const condition = random.below(14);
    switch (random.below(30)) {
      case 0:
      case 1:
      case 2:
        return { size: 2, halfwords: (...where) => [0xd000 | (condition << 8) | (narrowOffset(...where) & 0xff)] };
      case 3: {
        const bits = 0xb100 | (random.below(2) << 11) | random.below(6);
        const offset = (address: number, starts: number[]) => narrowOffset(address, starts);
        return {
          size: 2,
          halfwords: (...where) => [offset(...where) >>> 0 < 32 ? bits | (offset(...where) << 3) : NOP],
        };
      }
      case 4:
        return { size: 4, halfwords: (address, starts) => farBranch(address, starts[target], false) };
      case 5:
        return { size: 4, halfwords: (address, starts) => farBranch(address, starts[anywhere], true) };
      case 6: {
        // A call of a function that lies right here, under a condition.
        const body = literally(
          PUSH_LR,
          instruction(false),
          0xbf08 | (condition << 4),
          POP_PC,
          instruction(false),
          POP_PC,
        );
        const size = 10 + body.size;
        const halfwords = (at: number, starts: number[]) => [
          ...[0xbf08 | (condition << 4), ...farBranch(at + 2, at + 10, true), ...farBranch(at + 6, at + size, false)],
          ...body.halfwords(at, starts),
        ];
        return { size, halfwords };
      }
      case 7:
        return random.oneIn(3) ? literally(0xbf08 | (condition << 4), BX_LR) : literally(NOP);
      case 8: {
        // and.w r0, r1, #3; tbh [pc, r0, lsl #1]
        const cases = Array.from({ length: 4 }, () => Math.min(index + random.between(1, 6), pieceCount));
        const table = (at: number, starts: number[]) => cases.map((each) => (starts[each] - at - 8) >> 1);
        return { size: 16, halfwords: (...where) => [0xf001, 0x0003, 0xe8df, 0xf010, ...table(...where)] };
      }
      case 9:
      case 10:
      case 11:
      case 12: {
        const length = random.between(1, 4);
        const mask = ((random.below(8) << 1) | 1) << (4 - length);
        return literally(0xbf00 | (condition << 4) | (mask & 15), ...Array.from({ length }, () => instruction(true)));
      }
      case 13:
        // An address made just before its use: adds r7, #0 or #4.
        return literally(0x3700 | (4 * random.below(2)), instruction(false));
      case 14: {
        // movs r5, #rounds; some instructions; subs r5, #1; some more; bne back
        const some = (most: number) => Array.from({ length: random.below(most + 1) }, () => instruction(false));
        const round = [...some(5), 0x3d01, ...some(1)];
        const back = -(literally(...round).size + 4) >> 1;
        return literally(0x2500 | random.between(2, 9), ...round, 0xd100 | (back & 0xff));
      }
      default:
        return literally(instruction(false));
    }
  };

  const pieces = Array.from({ length: pieceCount }, (_, index) => piece(index));
  pieces.push({ size: 4, halfwords: (address) => farBranch(address, base, false) });
  let next = base;
  const starts = pieces.map(({ size }) => (next += size) - size);
  return { code: pieces.flatMap((each, index) => each.halfwords(starts[index], starts)), starts };
}
