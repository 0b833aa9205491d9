import type { Encoding } from './encoding';

export const SP = 13;
export const LR = 14;
export const PC = 15;
/** An operand that the instruction does not have. */
export const NONE = -1;

export const EQ = 0;
export const NE = 1;
export const ALWAYS = 14;

export type Shift = 'lsl' | 'lsr' | 'asr' | 'ror' | 'rrx';
export type Lanes = 'add16' | 'asx' | 'sax' | 'sub16' | 'add8' | 'sub8';
export type LaneResult = 'wrap' | 'saturate' | 'halve';

export type LogicOperation = 'and' | 'eor' | 'orr' | 'orn' | 'bic' | 'mov' | 'mvn';
export type ArithmeticOperation = 'add' | 'adc' | 'sub' | 'sbc' | 'rsb';
// prettier-ignore
export type DataOperation =
  | LogicOperation | ArithmeticOperation | 'shift' | 'movt' | 'extend' | 'insertField' | 'extractField'
  | 'clz' | 'rbit' | 'rev' | 'rev16' | 'revsh' | 'multiply' | 'multiplyLong' | 'umaal' | 'divide';
// prettier-ignore
export type DspOperation =
  | 'multiplyHalves' | 'multiplyHalvesLong' | 'multiplyWordByHalf' | 'multiplyDual' | 'multiplyDualLong'
  | 'multiplyHigh' | 'sumDifferences' | 'saturate' | 'saturate16' | 'saturatingAdd' | 'parallel' | 'select' | 'pack'
  | 'extend16';
// prettier-ignore
export type MemoryOperation =
  | 'load' | 'store' | 'loadDual' | 'storeDual' | 'loadExclusive' | 'storeExclusive' | 'loadMultiple'
  | 'storeMultiple';
export type BranchOperation = 'b' | 'bl' | 'bx' | 'blx' | 'cbz' | 'movPc' | 'addPc' | 'tableBranch';
// prettier-ignore
export type SystemOperation =
  | 'it' | 'nop' | 'hint' | 'wfi' | 'wfe' | 'sev' | 'barrier' | 'isb' | 'clrex' | 'svc' | 'bkpt' | 'cps' | 'mrs'
  | 'msr' | 'undefined' | 'noCoprocessor';
// prettier-ignore
export type FloatOperation =
  | 'vadd' | 'vsub' | 'vmul' | 'vdiv' | 'vsqrt' | 'vmla' | 'vfma' | 'vabs' | 'vneg' | 'vmov' | 'vmovImmediate'
  | 'vcmp' | 'vcvtToFixed' | 'vcvtFromFixed' | 'vcvtToHalf' | 'vcvtFromHalf' | 'vmovToCore' | 'vmovFromCore'
  | 'vmrs' | 'vmsr' | 'vload' | 'vstore' | 'vundefined';

export type Operation =
  DataOperation | DspOperation | MemoryOperation | BranchOperation | SystemOperation | FloatOperation;

/** Everything that an encoding can say. All encodings of an operation come out in the same terms. */
export class Operands {
  op: Operation = 'undefined';
  /** The destination, or the register that a store sends. NONE for a comparison. */
  rd = NONE;
  /** The second register of a pair: RdHi, Rt2, or the status of a STREX. */
  rd2 = NONE;
  rn = NONE;
  /** NONE where `imm` is the second operand. */
  rm = NONE;
  /** An addend. */
  ra = NONE;
  /** Single-precision register numbers. A double register is named by its low half. */
  sd = NONE;
  sn = NONE;
  sm = NONE;
  /** A constant, a signed offset, a field's or a saturation's width in bits, or a branch's target address. */
  imm = 0;
  /** The carry out of a rotated immediate, or NONE. */
  immCarry = NONE;
  shift: Shift = 'lsl';
  /** A shift, a rotation, or a field's lowest bit. */
  amount = 0;
  setFlags = false;
  /** Of a conditional branch. An IT block's condition is state, and is not decoded. */
  condition = ALWAYS;

  /** In bytes: what is loaded, stored or extended, or the size of a fixed-point number. */
  width: 1 | 2 | 4 = 4;
  signed = false;
  /** False where the offset is applied only after the access. */
  indexed = true;
  /** What is added to the base register afterwards, if `writeBack`. */
  advance = 0;
  writeBack = false;
  unprivileged = false;
  /** The register mask of LDM and STM. */
  list = 0;
  /** How many words a transfer of several moves; 0 for any other instruction. */
  words = 0;

  /** The product, or the second operand, is taken away. */
  subtract = false;
  accumulate = false;
  negateAddend = false;
  doubled = false;
  /** SMMUL rounds; VCVT heeds the FPSCR's rounding mode. */
  round = false;
  /** VCMPE: a quiet NaN is invalid too. */
  signalling = false;
  /** Which halfword of Rn and Rm is used. In a dual multiply, `topM` exchanges them. */
  topN = false;
  topM = false;
  lanes: Lanes = 'add16';
  laneResult: LaneResult = 'wrap';
}

/** One decoded instruction at one address. */
export class Instruction extends Operands {
  encoding: Encoding | undefined = undefined;
  /** It writes the PC, or may. */
  branches = false;
  usesFpu = false;
  /** Those of the memory that it is fetched from. */
  waitStates = 0;

  constructor(
    readonly address: number,
    /** The halfword, or the first halfword above the second. */
    readonly bits: number,
    readonly size: 2 | 4,
    readonly inItBlock: boolean,
  ) {
    super();
  }

  get next(): number {
    return (this.address + this.size) >>> 0;
  }

  /** What the PC gives as the base of an address. Only a table branch does not align it. */
  get literalBase(): number {
    return (this.address + 4) & (this.op === 'tableBranch' ? ~0 : ~3);
  }
}

export function registerBit(register: number): number {
  return register === NONE ? 0 : 1 << register;
}

/** Of a mask that is not empty. */
export const lowestIn = (list: number): number => 31 - Math.clz32(list & -list);

export function registersIn(list: number): number[] {
  const registers = [];
  for (let rest = list & 0xffff; rest !== 0; rest &= rest - 1) registers.push(lowestIn(rest));
  return registers;
}

/** ITSTATE after one more instruction of its block. */
export function advanceItState(itState: number): number {
  return (itState & 7) === 0 ? 0 : (itState & 0xe0) | ((itState << 1) & 0x1f);
}
