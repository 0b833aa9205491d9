import { type Instruction, NONE, PC, registerBit, SP } from '../isa/instruction';
import type { Step } from './region';

/** Which registers instructions use, as masks. These are only advice on what to keep in locals, and need not be exact. */

const MOST_STEPS_AHEAD = 10;

const sendsRd = ({ op }: Instruction) =>
  op === 'store' || op === 'storeDual' || op === 'storeExclusive' || op === 'vmovFromCore' || op === 'vmsr';

export function registersRead(instruction: Instruction): number {
  const { op, rd, rd2, rn, rm, ra, list, accumulate } = instruction;
  const readsRd = sendsRd(instruction) || accumulate || op === 'insertField' || op === 'multiplyDualLong';
  const sent = (readsRd ? registerBit(rd) | registerBit(rd2) : 0) | (op === 'storeMultiple' ? list : 0);
  return (registerBit(rn) | registerBit(rm) | registerBit(ra) | sent) & ~registerBit(PC);
}

/** Without the SP, which the profiler reads from memory. */
export function registersWritten(instruction: Instruction): number {
  const { op, rd, rd2, rn, list, writeBack } = instruction;
  const results = sendsRd(instruction) ? 0 : registerBit(rd) | registerBit(rd2);
  const others = (writeBack ? registerBit(rn) : 0) | (op === 'loadMultiple' ? list : 0);
  return (results | others) & ~(registerBit(SP) | registerBit(PC));
}

const sendsSd = ({ op }: Instruction) => op === 'vstore' || op === 'vcmp' || op === 'vmovToCore';

export function floatsRead(instruction: Instruction): number {
  const { op, sd, sn, sm } = instruction;
  const readsSd = sendsSd(instruction) || op === 'vmla' || op === 'vfma';
  return registerBit(sn) | registerBit(sm) | registerBit(readsSd ? sd : NONE);
}

export const floatsWritten = (instruction: Instruction): number =>
  sendsSd(instruction) ? 0 : registerBit(instruction.sd);

export const setsAllFlags = ({ op, setFlags }: Instruction): boolean =>
  setFlags && (op === 'add' || op === 'sub' || op === 'rsb' || op === 'adc' || op === 'sbc');

/** What the steps that follow one are sure to replace, before other code takes over. */
export interface Replaced {
  readonly registers: number;
  readonly floats: number;
  readonly flags: boolean;
}

export const NOTHING_REPLACED: Replaced = { registers: 0, floats: 0, flags: false };

export function replacedAfter(steps: readonly Step[], index: number): Replaced {
  let registers = 0;
  let floats = 0;
  let flags = false;
  for (let next = index + 1; next < Math.min(steps.length, index + MOST_STEPS_AHEAD); next++) {
    const { instruction, site } = steps[next];
    if (instruction.branches || site.isTroubled || (instruction.inItBlock && site.accessesMemory)) break;
    if (instruction.inItBlock) continue;
    registers |= registersWritten(instruction);
    if (instruction.usesFpu) floats |= floatsWritten(instruction);
    flags ||= setsAllFlags(instruction);
  }
  return { registers, floats, flags };
}
