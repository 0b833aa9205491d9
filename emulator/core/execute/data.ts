import { type DataOperation, type Instruction, NONE } from '../../isa/instruction';
import { divideStall } from '../../timing/dynamic';
import type { Core } from '../core';
import { type Cpu, Status } from '../cpu';
import { swapBytes } from '../data-access';
import { ABANDONED } from '../faults';
import {
  addendOf,
  rotateRight,
  secondOperand,
  shiftCarry,
  shifted,
  signedHighProduct,
  unsignedHighProduct,
  writePair,
} from './operands';
import type { Execute } from './operations';

function writeResult(cpu: Cpu, { rd, setFlags }: Instruction, result: number): void {
  if (rd !== NONE) cpu.r[rd] = result;
  if (setFlags) cpu.setResultFlags(result);
}

function logic(cpu: Cpu, instruction: Instruction, result: number): void {
  const { rm, immCarry, shift, amount } = instruction;
  if (instruction.setFlags && rm !== NONE) cpu.status[Status.carry] = shiftCarry(cpu, cpu.r[rm], shift, amount);
  else if (instruction.setFlags && immCarry !== NONE) cpu.status[Status.carry] = immCarry;
  writeResult(cpu, instruction, result);
}

function addWithCarry(cpu: Cpu, instruction: Instruction, a: number, b: number, carry: number): void {
  const result = (a + b + carry) | 0;
  if (instruction.setFlags) {
    cpu.status[Status.carry] = ((a & b) | ((a | b) & ~result)) >>> 31;
    cpu.status[Status.overflow] = ((a ^ result) & (b ^ result)) >>> 31;
  }
  writeResult(cpu, instruction, result);
}

function divide(core: Core, { rd, rn, rm, signed }: Instruction): void {
  const { r } = core.cpu;
  const dividend = signed ? r[rn] : r[rn] >>> 0;
  const divisor = signed ? r[rm] : r[rm] >>> 0;
  if (divisor === 0 && core.scb.CCR.DIV_0_TRP) core.faults.abort('DIVBYZERO');
  const stall = divideStall(dividend, divisor, signed);
  if (core.scb.ACTLR.DISMCYCINT) core.spend(stall, 'cpi');
  else if (!core.spendUnlessPreempted(stall, 'cpi')) throw ABANDONED;
  r[rd] = divisor === 0 ? 0 : dividend / divisor;
}

function reverseBits(value: number): number {
  let bits = ((value >>> 1) & 0x5555_5555) | ((value & 0x5555_5555) << 1);
  bits = ((bits >>> 2) & 0x3333_3333) | ((bits & 0x3333_3333) << 2);
  return swapBytes(((bits >>> 4) & 0x0f0f_0f0f) | ((bits & 0x0f0f_0f0f) << 4), 4);
}

const carry = (cpu: Cpu) => cpu.status[Status.carry];

export const dataOperations: Record<DataOperation, Execute> = {
  and: ({ cpu }, i) => logic(cpu, i, cpu.r[i.rn] & secondOperand(cpu, i)),
  eor: ({ cpu }, i) => logic(cpu, i, cpu.r[i.rn] ^ secondOperand(cpu, i)),
  orr: ({ cpu }, i) => logic(cpu, i, cpu.r[i.rn] | secondOperand(cpu, i)),
  orn: ({ cpu }, i) => logic(cpu, i, cpu.r[i.rn] | ~secondOperand(cpu, i)),
  bic: ({ cpu }, i) => logic(cpu, i, cpu.r[i.rn] & ~secondOperand(cpu, i)),
  mov: ({ cpu }, i) => logic(cpu, i, secondOperand(cpu, i)),
  mvn: ({ cpu }, i) => logic(cpu, i, ~secondOperand(cpu, i)),
  add: ({ cpu }, i) => addWithCarry(cpu, i, cpu.r[i.rn], secondOperand(cpu, i), 0),
  adc: ({ cpu }, i) => addWithCarry(cpu, i, cpu.r[i.rn], secondOperand(cpu, i), carry(cpu)),
  sub: ({ cpu }, i) => addWithCarry(cpu, i, cpu.r[i.rn], ~secondOperand(cpu, i), 1),
  sbc: ({ cpu }, i) => addWithCarry(cpu, i, cpu.r[i.rn], ~secondOperand(cpu, i), carry(cpu)),
  rsb: ({ cpu }, i) => addWithCarry(cpu, i, ~cpu.r[i.rn], secondOperand(cpu, i), 1),
  shift({ cpu }, i) {
    const [value, amount] = [cpu.r[i.rn], cpu.r[i.rm] & 0xff];
    if (i.setFlags) cpu.status[Status.carry] = shiftCarry(cpu, value, i.shift, amount);
    writeResult(cpu, i, shifted(cpu, value, i.shift, amount));
  },
  movt({ cpu: { r } }, { rd, imm }) {
    r[rd] = (r[rd] & 0xffff) | (imm << 16);
  },
  extend({ cpu }, { rd, rn, rm, amount, width, signed }) {
    const spare = 32 - 8 * width;
    const top = rotateRight(cpu.r[rm], amount) << spare;
    cpu.r[rd] = addendOf(cpu, rn) + (signed ? top >> spare : top >>> spare);
  },
  insertField({ cpu }, { rd, rn, amount, imm }) {
    const mask = (-1 >>> (32 - imm)) << amount;
    cpu.r[rd] = (cpu.r[rd] & ~mask) | ((addendOf(cpu, rn) << amount) & mask);
  },
  extractField({ cpu: { r } }, { rd, rn, amount, imm, signed }) {
    const top = r[rn] << (32 - amount - imm);
    r[rd] = signed ? top >> (32 - imm) : top >>> (32 - imm);
  },
  clz: ({ cpu }, i) => writeResult(cpu, i, Math.clz32(cpu.r[i.rm])),
  rbit: ({ cpu }, i) => writeResult(cpu, i, reverseBits(cpu.r[i.rm])),
  rev: ({ cpu }, i) => writeResult(cpu, i, swapBytes(cpu.r[i.rm], 4)),
  rev16: ({ cpu }, i) => writeResult(cpu, i, rotateRight(swapBytes(cpu.r[i.rm], 4), 16)),
  revsh: ({ cpu }, i) => writeResult(cpu, i, swapBytes(cpu.r[i.rm], 4) >> 16),
  multiply({ cpu }, i) {
    const product = Math.imul(cpu.r[i.rn], cpu.r[i.rm]);
    writeResult(cpu, i, (addendOf(cpu, i.ra) + (i.subtract ? -product : product)) | 0);
  },
  multiplyLong({ cpu }, i) {
    const [a, b] = [cpu.r[i.rn], cpu.r[i.rm]];
    const high = (i.signed ? signedHighProduct(a, b) : unsignedHighProduct(a, b)) + (i.accumulate ? cpu.r[i.rd2] : 0);
    writePair(cpu, i, high, (Math.imul(a, b) >>> 0) + (i.accumulate ? cpu.r[i.rd] >>> 0 : 0));
  },
  umaal({ cpu }, i) {
    const [a, b] = [cpu.r[i.rn], cpu.r[i.rm]];
    writePair(cpu, i, unsignedHighProduct(a, b), (Math.imul(a, b) >>> 0) + (cpu.r[i.rd] >>> 0) + (cpu.r[i.rd2] >>> 0));
  },
  divide,
};
