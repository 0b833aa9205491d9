import { type Instruction, lowestIn, type MemoryOperation, NONE, PC, registersIn, SP } from '../../isa/instruction';
import type { Core } from '../core';
import { type Cpu, Status } from '../cpu';
import { ABANDONED } from '../faults';
import type { Execute } from './operations';

/** Thrown when a transfer of several words stops part of the way, with the ICI bits that it leaves. */
export class Suspended extends Error {
  itState = 0;
}

const SUSPENDED = new Suspended();
/** Resume points that are not a register: the transfer cannot stop there, or begins again if it does. */
const UNSTOPPABLE = 0;
const RESTART = -1;

function suspended(resumePoint: number): Suspended {
  SUSPENDED.itState = resumePoint << 4;
  return SUSPENDED;
}

export function continuable({ op, words }: Instruction): boolean {
  return op === 'loadMultiple' || op === 'storeMultiple' || ((op === 'vload' || op === 'vstore') && words > 2);
}

export function addressOf({ r }: Cpu, instruction: Instruction): number {
  const { rn, rm, imm, amount, indexed } = instruction;
  const base = rn === PC ? instruction.literalBase : r[rn];
  return (base + (rm !== NONE ? r[rm] << amount : indexed ? imm : 0)) >>> 0;
}

/** Call before any loaded register is written. */
export function writeBack({ r }: Cpu, { rn, advance, writeBack }: Instruction): void {
  if (writeBack) r[rn] += advance;
}

/**
 * Moves the words of an LDM, STM, VLDM or VSTM, one a cycle. An interrupt may stop it before a register for which
 * `resumePoint` gives a number; ICI then holds that number, and the transfer goes on from there.
 */
export function burst(
  core: Core,
  instruction: Instruction,
  registers: readonly number[],
  resumePoint: (register: number) => number,
  move: (register: number, address: number) => void,
): void {
  const { cpu, scheduler } = core;
  const { rn, advance, inItBlock } = instruction;
  const resumeAt = inItBlock ? 0 : cpu.itState >> 4;
  // A suspended transfer shows its base's final value, but for a pop: the exception frame would land on its data.
  const early = instruction.writeBack && (rn !== SP || advance < 0) ? advance : 0;
  const base = cpu.r[rn] - (resumeAt !== 0 ? early : 0);
  const start = (base + instruction.imm) >>> 0;
  const first = resumeAt === 0 ? 0 : registers.findIndex((register) => resumePoint(register) === resumeAt);
  if (first < 0) core.faults.abort('INVSTATE');
  if (resumeAt !== 0) core.spend(1, 'lsu');
  cpu.r[rn] = base;

  try {
    core.data.requireAligned(start, 4);
    for (let index = first; index < registers.length; index++) {
      if (index > first && (core.attention || scheduler.nextDue <= scheduler.now)) {
        const point = resumePoint(registers[index]);
        scheduler.catchUp();
        if (point !== UNSTOPPABLE && core.preempted && !core.scb.ACTLR.DISMCYCINT) {
          // ICI shares its bits with the IT state, so inside an IT block the transfer starts afresh.
          if (inItBlock || point === RESTART) throw ABANDONED;
          cpu.r[rn] = base + early;
          throw suspended(point);
        }
      }
      core.spend(1, 'lsu');
      move(registers[index], (start + 4 * index) >>> 0);
    }
  } catch (error) {
    // A fault restarts the whole transfer, even one that had been continued.
    throw error === ABANDONED && resumeAt !== 0 ? suspended(0) : error;
  }
  if (instruction.writeBack) cpu.r[rn] = base + advance;
  if (!inItBlock) cpu.itState = 0;
}

/** The guest's words, if such a transfer can be made at one stroke. It has then been charged. */
export function unbrokenBurst(core: Core, instruction: Instruction, start: number, writes: boolean) {
  const { cpu, scheduler } = core;
  const { inItBlock, words } = instruction;
  if (core.attention || scheduler.nextDue < scheduler.now + words || (cpu.itState !== 0 && !inItBlock))
    return undefined;
  const memory = core.data.directWords(start, words, writes);
  if (memory !== undefined) core.spend(words, 'lsu');
  return memory;
}

export const memoryOperations: Record<MemoryOperation, Execute> = {
  load({ cpu, data }, i) {
    const address = addressOf(cpu, i);
    const value = i.unprivileged ? data.loadAs(address, i.width, false) : data.load(address, i.width);
    const spare = i.signed ? 32 - 8 * i.width : 0;
    writeBack(cpu, i);
    if (i.rd === PC) cpu.interwork(value);
    else cpu.r[i.rd] = (value << spare) >> spare;
  },
  store({ cpu, data }, i) {
    if (i.unprivileged) data.storeAs(addressOf(cpu, i), i.width, cpu.r[i.rd], false);
    else data.store(addressOf(cpu, i), i.width, cpu.r[i.rd]);
    writeBack(cpu, i);
  },
  loadDual(core, i) {
    const { cpu, data } = core;
    const address = addressOf(cpu, i);
    data.requireAligned(address, 4);
    core.spend(1, 'lsu');
    const first = data.load(address, 4);
    core.spend(1, 'lsu');
    const second = data.load((address + 4) >>> 0, 4);
    writeBack(cpu, i);
    cpu.r[i.rd] = first;
    cpu.r[i.rd2] = second;
  },
  storeDual(core, i) {
    const { cpu, data } = core;
    const address = addressOf(cpu, i);
    data.requireAligned(address, 4);
    core.spend(1, 'lsu');
    data.store(address, 4, cpu.r[i.rd]);
    core.spend(1, 'lsu');
    data.store((address + 4) >>> 0, 4, cpu.r[i.rd2]);
    writeBack(cpu, i);
  },
  loadExclusive({ cpu, data }, i) {
    const address = addressOf(cpu, i);
    data.requireAligned(address, i.width);
    cpu.r[i.rd] = data.load(address, i.width);
    cpu.status[Status.exclusive] = 1;
  },
  storeExclusive({ cpu, data }, i) {
    const address = addressOf(cpu, i);
    const held = cpu.status[Status.exclusive];
    data.requireAligned(address, i.width);
    if (held) data.store(address, i.width, cpu.r[i.rd]);
    cpu.r[i.rd2] = 1 - held;
    cpu.status[Status.exclusive] = 0;
  },
  loadMultiple(core, i) {
    const { cpu, data } = core;
    const start = (cpu.r[i.rn] + i.imm) >>> 0;
    const memory = unbrokenBurst(core, i, start, false);
    if (memory !== undefined) {
      let at = start >>> 2;
      writeBack(cpu, i);
      for (let rest = i.list & ~(1 << PC); rest !== 0; rest &= rest - 1) cpu.r[lowestIn(rest)] = memory[at++];
      if (i.list & (1 << PC)) cpu.interwork(memory[at]);
      return;
    }
    // The base and the PC are written last, so that a fault or an interrupt finds them as they were.
    let base: number | undefined;
    let target: number | undefined;
    const registers = registersIn(i.list);
    const reloadBase = registers[0] === i.rn ? RESTART : i.rn;
    const resumePoint = (register: number) => (i.list & (1 << i.rn) && register > i.rn ? reloadBase : register);
    burst(core, i, registers, resumePoint, (register, address) => {
      const value = data.load(address, 4);
      if (register === i.rn) base = value;
      else if (register === PC) target = value;
      else cpu.r[register] = value;
    });
    if (base !== undefined) cpu.r[i.rn] = base;
    if (target !== undefined) cpu.interwork(target);
  },
  storeMultiple(core, i) {
    const { cpu, data } = core;
    const start = (cpu.r[i.rn] + i.imm) >>> 0;
    const memory = unbrokenBurst(core, i, start, true);
    if (memory === undefined)
      return burst(core, i, registersIn(i.list), Number, (register, address) =>
        data.store(address, 4, cpu.r[register]),
      );
    for (let rest = i.list, at = start >>> 2; rest !== 0; rest &= rest - 1) memory[at++] = cpu.r[lowestIn(rest)];
    writeBack(cpu, i);
  },
};
