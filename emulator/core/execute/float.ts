import { SIGN } from '../../fpu/float-unit';
import { WRITABLE_BITS } from '../../fpu/fpscr';
import { type FloatOperation, type Instruction, NONE } from '../../isa/instruction';
import { FLOAT_DIVIDE_CYCLES } from '../../timing/dynamic';
import { type Core, Setting } from '../core';
import { Status } from '../cpu';
import { addressOf, burst, continuable, unbrokenBurst, writeBack } from './memory';
import type { Execute } from './operations';

const negatedIf = (negate: boolean, bits: number) => (negate ? bits ^ SIGN : bits);

/** Integer instructions run on while the divider works, unless ACTLR.DISOOFP forbids that. */
function occupyDivider(core: Core): void {
  core.cpu.fpuFreeAt = core.scheduler.now + FLOAT_DIVIDE_CYCLES - 1;
  if (core.settings & Setting.floatInOrder) core.spend(FLOAT_DIVIDE_CYCLES - 1, 'cpi');
}

function transfer(core: Core, instruction: Instruction, writes: boolean): void {
  const { cpu, data } = core;
  const { sd, words } = instruction;
  const start = addressOf(cpu, instruction);
  const memory = words > 0 ? unbrokenBurst(core, instruction, start, writes) : undefined;
  if (memory !== undefined) {
    const { s } = cpu;
    if (writes) for (let index = 0; index < words; index++) memory[(start >>> 2) + index] = s[sd + index];
    else for (let index = 0; index < words; index++) s[sd + index] = memory[(start >>> 2) + index];
    writeBack(cpu, instruction);
  } else if (writes) {
    transferEach(core, instruction, (register, address) => data.store(address, 4, cpu.s[register]));
  } else {
    transferEach(core, instruction, (register, address) => (cpu.s[register] = data.load(address, 4)));
  }
}

function transferEach(core: Core, instruction: Instruction, move: (register: number, address: number) => void): void {
  const { sd, words, doubled } = instruction;
  // A big-endian double has its high word first.
  const swap = doubled && core.options.bigEndian ? 1 : 0;
  if (continuable(instruction)) {
    const registers = Array.from({ length: words }, (_, index) => sd + index);
    // ICI has four bits, so it counts double registers.
    const resumePoint = (register: number) => (register & 1 ? 0 : register >> 1);
    return burst(core, instruction, registers, resumePoint, (register, address) => move(register ^ swap, address));
  }
  const address = addressOf(core.cpu, instruction);
  core.data.requireAligned(address, 4);
  for (let index = 0; index < Math.max(words, 1); index++) {
    if (words > 0) core.spend(1, 'lsu');
    move((sd + index) ^ swap, (address + 4 * index) >>> 0);
  }
  writeBack(core.cpu, instruction);
}

export const floatOperations: Record<FloatOperation, Execute> = {
  vadd({ cpu: { s }, float }, { sd, sn, sm }) {
    s[sd] = float.add(s[sn], s[sm]);
  },
  vsub({ cpu: { s }, float }, { sd, sn, sm }) {
    s[sd] = float.subtract(s[sn], s[sm]);
  },
  vmul({ cpu: { s }, float }, { sd, sn, sm, subtract }) {
    s[sd] = negatedIf(subtract, float.multiply(s[sn], s[sm]));
  },
  vmla({ cpu: { s }, float }, { sd, sn, sm, subtract, negateAddend }) {
    s[sd] = float.add(negatedIf(negateAddend, s[sd]), negatedIf(subtract, float.multiply(s[sn], s[sm])));
  },
  vfma({ cpu: { s }, float }, { sd, sn, sm, subtract, negateAddend }) {
    s[sd] = float.fusedMultiplyAdd(negatedIf(negateAddend, s[sd]), negatedIf(subtract, s[sn]), s[sm]);
  },
  vdiv(core, { sd, sn, sm }) {
    const { s } = core.cpu;
    s[sd] = core.float.divide(s[sn], s[sm]);
    occupyDivider(core);
  },
  vsqrt(core, { sd, sm }) {
    const { s } = core.cpu;
    s[sd] = core.float.squareRoot(s[sm]);
    occupyDivider(core);
  },
  vabs({ cpu: { s } }, { sd, sm }) {
    s[sd] = s[sm] & ~SIGN;
  },
  vneg({ cpu: { s } }, { sd, sm }) {
    s[sd] = s[sm] ^ SIGN;
  },
  vmov({ cpu: { s } }, { sd, sm }) {
    s[sd] = s[sm];
  },
  vmovImmediate({ cpu: { s } }, { sd, imm }) {
    s[sd] = imm;
  },
  vcmp: ({ cpu: { s }, float }, { sd, sm, signalling }) => float.compare(s[sd], sm === NONE ? 0 : s[sm], signalling),
  vcvtToFixed({ cpu: { s }, float }, { sd, sm, width, amount, signed, round }) {
    s[sd] = float.toFixed(s[sm], 8 * width, amount, signed, round);
  },
  vcvtFromFixed({ cpu: { s }, float }, { sd, sm, width, amount, signed, round }) {
    s[sd] = float.fromFixed(s[sm], 8 * width, amount, signed, round);
  },
  vcvtToHalf({ cpu: { s }, float }, { sd, sm, topM }) {
    const half = float.toHalf(s[sm]);
    s[sd] = topM ? (s[sd] & 0xffff) | (half << 16) : (s[sd] & ~0xffff) | half;
  },
  vcvtFromHalf({ cpu: { s }, float }, { sd, sm, topM }) {
    s[sd] = float.fromHalf(topM ? s[sm] >>> 16 : s[sm] & 0xffff);
  },
  vmovToCore({ cpu: { r, s } }, { rd, rd2, sd }) {
    r[rd] = s[sd];
    if (rd2 !== NONE) r[rd2] = s[sd + 1];
  },
  vmovFromCore({ cpu: { r, s } }, { rd, rd2, sd }) {
    s[sd] = r[rd];
    if (rd2 !== NONE) s[sd + 1] = r[rd2];
  },
  vmrs({ cpu }, { rd }) {
    if (rd === NONE) cpu.setNzcv(cpu.status[Status.fpscr]);
    else cpu.r[rd] = cpu.status[Status.fpscr];
  },
  vmsr({ cpu }, { rd }) {
    cpu.status[Status.fpscr] = cpu.r[rd] & WRITABLE_BITS;
  },
  vload: (core, i) => transfer(core, i, false),
  vstore: (core, i) => transfer(core, i, true),
  vundefined: ({ faults }) => faults.abort('UNDEFINSTR'),
};
