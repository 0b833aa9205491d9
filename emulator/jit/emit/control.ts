import { Derived } from '../../core/core';
import { CONTROL_SPSEL, Status } from '../../core/cpu';
import { type BranchOperation, LR, PC, SP, type SystemOperation } from '../../isa/instruction';
import { CPS_PRIMASK, Special } from '../../isa/special-registers';
import { type Emit, type Emitter, readDerived } from '../emitter';
import { readStatus, writeStatus } from '../flags';
import { branchTo, callFunction } from '../transfers';
import { i32, select, type Value } from '../wasm/code';
import { guardAccess, guardTarget } from './guards';
import { readMemory } from './memory';

const nothing = () => undefined;

function callTo(emitter: Emitter, target: Value): void {
  const returnTo = emitter.step.instruction.next | 1;
  emitter.set(LR, returnTo);
  emitter.charge();
  callFunction(emitter, target, returnTo);
}

/** The masks that critical sections use. */
const MASKS: Record<number, number | undefined> = {
  [Special.primask]: Status.primask,
  [Special.basepri]: Status.basepri,
  [Special.basepriMax]: Status.basepri,
};

function writeMask(emitter: Emitter, word: number, value: Value, onlyRaises: boolean): void {
  emitter.guard(i32.eqz(readDerived(Derived.privileged)));
  if (!onlyRaises) emitter.guard(readDerived(Derived.exceptionWaiting));
  const [mask, old] = [emitter.keep(value), readStatus(word)];
  // Less one and unsigned, the 0 that masks nothing sorts last.
  const raises = emitter.keep(i32.ltU(i32.sub(mask, 1), i32.sub(old, 1)));
  emitter.cycles.stall(raises, 'cpi');
  emitter.body.emit(writeStatus(word, onlyRaises ? select(raises, mask, old) : mask));
}

const isStackPointer = (special: number) => special === Special.msp || special === Special.psp;

function isInUse(stackPointer: number): Value {
  const usesProcessStack = i32.and(readStatus(Status.control), CONTROL_SPSEL);
  return stackPointer === Special.psp ? usesProcessStack : i32.eqz(usesProcessStack);
}

/** Only the one that is not in use, as a task switch does. */
function writeStackPointer(emitter: Emitter, which: number, value: Value): void {
  emitter.guard(i32.or(isInUse(which), i32.eqz(readDerived(Derived.privileged))));
  emitter.body.emit(writeStatus(Status.otherSp, i32.and(value, ~3)));
}

/** B and CBZ are not here: they end a block. */
export const controlEmitters: Partial<Record<BranchOperation | SystemOperation, Emit>> = {
  bl: (e, { imm }) => callTo(e, imm | 1),
  blx: (e, { rm }) => callTo(e, e.keep(e.get(rm))),
  bx(e, { rm }) {
    const isKnown = rm === LR && e.staysFor !== undefined && e.link === (e.staysFor | 1);
    branchTo(e, (isKnown && e.link) || guardTarget(e, e.get(rm)), rm === LR);
  },
  movPc: (e, { rm }) => branchTo(e, i32.or(e.get(rm), 1), rm === LR),
  addPc: (e, { rm }) => branchTo(e, i32.or(i32.add(e.get(rm), e.get(PC)), 1), false),
  tableBranch(e, { rn, rm, amount, width, next }) {
    const address = e.keep(i32.add(e.get(rn), i32.shl(e.get(rm), amount)));
    guardAccess(e, address, width, width, 'read');
    branchTo(e, i32.add(i32.shl(readMemory(address, width), 1), next | 1), false);
  },
  it: nothing,
  nop: nothing,
  hint: nothing,
  barrier: nothing,
  isb: nothing,
  clrex: ({ body }) => body.emit(writeStatus(Status.exclusive, 0)),
  cps: (e, { list, imm }) => (list === CPS_PRIMASK ? writeMask(e, Status.primask, imm, imm === 1) : e.interpret()),
  mrs(e, { rd, imm }) {
    if (imm === Special.control) return e.set(rd, readStatus(Status.control));
    if (imm === Special.ipsr) return e.set(rd, readStatus(Status.ipsr));
    const word = MASKS[imm];
    if (word === undefined && !isStackPointer(imm)) return e.interpret();
    const value = word === undefined ? select(isInUse(imm), e.get(SP), readStatus(Status.otherSp)) : readStatus(word);
    e.set(rd, select(readDerived(Derived.privileged), value, 0));
  },
  msr(e, { rn, imm }) {
    if (isStackPointer(imm)) return writeStackPointer(e, imm, e.get(rn));
    const word = MASKS[imm];
    if (word === undefined) return e.interpret();
    const existingBits = word === Status.primask ? 1 : e.core.nvic.priorityMask;
    writeMask(e, word, i32.and(e.get(rn), existingBits), imm === Special.basepriMax);
  },
};
