import { Status } from '../../core/cpu';
import { type Instruction, type MemoryOperation, NONE, PC, registersIn, SP } from '../../isa/instruction';
import type { AccessSize } from '../../memory/device';
import { Layout } from '../../memory/linear-memory';
import { emitRepeatedRead, isRepeatedRead, mayRepeatRead } from '../device-reads';
import { emitDeviceStore, guardSystemStore, isDeviceAddress, mayStoreToDevice } from '../device-stores';
import type { Emit, Emitter } from '../emitter';
import { readStatus, writeStatus } from '../flags';
import { branchTo } from '../transfers';
import { type Code, i32, type Value } from '../wasm/code';
import { guardAccess, guardSingle, guardTarget } from './guards';
import { field } from './operands';

export function addressOf(emitter: Emitter, instruction: Instruction): Code {
  const { rn, rm, imm, amount, indexed } = instruction;
  const base = rn === PC ? instruction.literalBase : emitter.get(rn);
  const offset = rm !== NONE ? i32.shl(emitter.get(rm), amount) : indexed ? imm : 0;
  return (emitter.dataBus.address = emitter.keep(i32.add(base, offset)));
}

export function readMemory(address: Code, width: AccessSize, signed = false, offset = 0): Code {
  const loads = { 1: signed ? i32.load8S : i32.load8U, 2: signed ? i32.load16S : i32.load16U, 4: i32.load };
  return loads[width](address, Layout.guest + offset);
}

function writeMemory({ body }: Emitter, address: Code, width: AccessSize, value: Value, offset = 0): void {
  body.emit({ 1: i32.store8, 2: i32.store16, 4: i32.store }[width](address, Layout.guest + offset, value));
}

export function writeBack(emitter: Emitter, { rn, advance, writeBack }: Instruction): void {
  if (writeBack) emitter.setOffset(rn, rn, advance);
}

/** The value that a literal load will give, if that is known already. */
export function literalOf(emitter: Emitter, { rn, literalBase, imm, width }: Instruction): number | undefined {
  return rn === PC ? emitter.readConstant((literalBase + imm) >>> 0, width) : undefined;
}

function loadWords(emitter: Emitter, instruction: Instruction, registers: number[]): void {
  const address = addressOf(emitter, instruction);
  guardAccess(emitter, address, 4 * registers.length, 4, 'read');
  const word = (index: number) => readMemory(address, 4, false, 4 * index);
  const target = instruction.branches ? guardTarget(emitter, word(registers.length - 1)) : undefined;
  writeBack(emitter, instruction);
  registers.forEach((register, index) => register === PC || emitter.set(register, word(index)));
  // A PC that comes off the stack is most likely a return address.
  if (target) branchTo(emitter, target, instruction.rn === SP);
}

function storeWords(emitter: Emitter, instruction: Instruction, registers: number[]): void {
  const address = addressOf(emitter, instruction);
  guardAccess(emitter, address, 4 * registers.length, 4, 'write');
  registers.forEach((register, index) => writeMemory(emitter, address, 4, emitter.get(register), 4 * index));
  writeBack(emitter, instruction);
}

function loadFromMemoryOrDevice(emitter: Emitter, instruction: Instruction, address: Code): void {
  const { body } = emitter;
  const { rd, width, signed } = instruction;
  const repeats = emitter.keep(isRepeatedRead(emitter, address));
  body.when(i32.eqz(repeats), () => {
    guardSingle(emitter, address, instruction, 'read');
    emitter.set(rd, readMemory(address, width, signed));
  });
  emitter.dataBus.mayBeDevice = true;
  emitter.whenCharged = () =>
    body.when(repeats, () => emitRepeatedRead(emitter, (value) => emitter.set(rd, field(value, 0, 8 * width, signed))));
}

function storeToMemoryOrDevice(emitter: Emitter, instruction: Instruction, address: Code): void {
  const { body } = emitter;
  const value = emitter.get(instruction.rd);
  const toDevice = emitter.keep(isDeviceAddress(address, instruction.width));
  body.when(i32.eqz(toDevice), () => {
    guardSingle(emitter, address, instruction, 'write');
    writeMemory(emitter, address, instruction.width, value);
  });
  writeBack(emitter, instruction);
  emitter.dataBus.mayBeDevice = true;
  emitter.whenCharged = () => body.when(toDevice, () => emitDeviceStore(emitter, address, value));
}

export const storeToSystem: Emit = (emitter, instruction) => {
  const address = addressOf(emitter, instruction);
  const value = emitter.get(instruction.rd);
  guardSystemStore(emitter, address, instruction.width);
  writeBack(emitter, instruction);
  emitter.dataBus.mayBeDevice = true;
  emitter.whenCharged = () => {
    emitDeviceStore(emitter, address, value, 'final');
    emitter.distrust();
  };
};

export const memoryEmitters: Record<MemoryOperation, Emit> = {
  load(e, i) {
    if (i.rd === PC) return loadWords(e, i, [PC]);
    const literal = literalOf(e, i);
    if (literal !== undefined) return e.set(i.rd, field(literal, 0, 8 * i.width, i.signed));
    const address = addressOf(e, i);
    if (e.isTroubled && mayRepeatRead(i)) return loadFromMemoryOrDevice(e, i, address);
    guardSingle(e, address, i, 'read');
    writeBack(e, i);
    e.set(i.rd, readMemory(address, i.width, i.signed));
  },
  store(e, i) {
    const address = addressOf(e, i);
    if (mayStoreToDevice(e)) return storeToMemoryOrDevice(e, i, address);
    guardSingle(e, address, i, 'write');
    writeMemory(e, address, i.width, e.get(i.rd));
    writeBack(e, i);
  },
  loadDual: (e, i) => loadWords(e, i, [i.rd, i.rd2]),
  storeDual: (e, i) => storeWords(e, i, [i.rd, i.rd2]),
  loadMultiple: (e, i) => loadWords(e, i, registersIn(i.list)),
  storeMultiple: (e, i) => storeWords(e, i, registersIn(i.list)),
  loadExclusive(e, i) {
    const address = addressOf(e, i);
    guardAccess(e, address, i.width, i.width, 'read');
    e.set(i.rd, readMemory(address, i.width));
    e.body.emit(writeStatus(Status.exclusive, 1));
  },
  storeExclusive(e, i) {
    const address = addressOf(e, i);
    guardAccess(e, address, i.width, i.width, 'write');
    e.guard(i32.eqz(readStatus(Status.exclusive)));
    writeMemory(e, address, i.width, e.get(i.rd));
    e.set(i.rd2, 0);
    e.body.emit(writeStatus(Status.exclusive, 0));
  },
};
