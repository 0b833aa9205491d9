import { Derived } from '../../core/core';
import { Status } from '../../core/cpu';
import { type BranchOperation, LR, PC, type SystemOperation } from '../../isa/instruction';
import { CPS_PRIMASK, Special } from '../../isa/special-registers';
import { type Emit, type Emitter, readDerived } from '../emitter';
import { readStatus, writeStatus } from '../flags';
import { i32, select, type Value } from '../wasm/code';
import { guardAccess, guardTarget } from './guards';
import { readMemory } from './memory';

const nothing = () => undefined;

function callTo(emitter: Emitter, target: Value): void {
  const returnTo = emitter.step.instruction.next | 1;
  emitter.set(LR, returnTo);
  emitter.charge();
  emitter.callFunction(target, returnTo);
}

/** The masks that critical sections use. Other special registers are left to the interpreter. */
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

/** B and CBZ are not here: they end a block. */
export const controlEmitters: Partial<Record<BranchOperation | SystemOperation, Emit>> = {
  bl: (e, { imm }) => callTo(e, imm | 1),
  blx: (e, { rm }) => callTo(e, e.keep(e.get(rm))),
  bx: (e, { rm }) => e.branchTo(guardTarget(e, e.get(rm)), rm === LR),
  movPc: (e, { rm }) => e.branchTo(i32.or(e.get(rm), 1), rm === LR),
  addPc: (e, { rm }) => e.branchTo(i32.or(i32.add(e.get(rm), e.get(PC)), 1), false),
  tableBranch(e, { rn, rm, amount, width, next }) {
    const address = e.keep(i32.add(e.get(rn), i32.shl(e.get(rm), amount)));
    guardAccess(e, address, width, width, 'read');
    e.branchTo(i32.add(i32.shl(readMemory(address, width), 1), next | 1), false);
  },
  it: nothing,
  nop: nothing,
  hint: nothing,
  barrier: nothing,
  isb: nothing,
  clrex: ({ body }) => body.emit(writeStatus(Status.exclusive, 0)),
  cps: (e, { list, imm }) => (list === CPS_PRIMASK ? writeMask(e, Status.primask, imm, imm === 1) : e.interpret()),
  mrs(e, { rd, imm }) {
    const word = MASKS[imm];
    if (word === undefined) return e.interpret();
    e.set(rd, select(readDerived(Derived.privileged), readStatus(word), 0));
  },
  msr(e, { rn, imm }) {
    const word = MASKS[imm];
    if (word === undefined) return e.interpret();
    const existingBits = word === Status.primask ? 1 : e.core.nvic.priorityMask;
    writeMask(e, word, i32.and(e.get(rn), existingBits), imm === Special.basepriMax);
  },
};
