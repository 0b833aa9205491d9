import { Derived } from '../core/core';
import type { Instruction } from '../isa/instruction';
import { isFastMode, leavesFastMode } from './emit/float-arithmetic';
import { dividerWait } from './emit/float';
import { expectedMemory, outside } from './emit/guards';
import { Assured, type Emitter, readDerived } from './emitter';
import { covers, hasFixedOffset, knownAlignment, mayChange, type Reach, stretchOf } from './reach';
import type { Step } from './region';
import { type Code, i32 } from './wasm/code';

/** What a loop checks once on its way in, so that its rounds need not. */
export interface Hoisted {
  readonly reaches: readonly Reach[];
  readonly assured: number;
}

const usesDivider = ({ op }: Instruction) => op === 'vdiv' || op === 'vsqrt';
const rounds = ({ op }: Instruction) => ['vadd', 'vsub', 'vmul', 'vmla', 'vfma'].includes(op);

/** The bytes that the loop accesses through registers that it leaves alone. */
function fixedReaches(emitter: Emitter, steps: readonly Step[]): Reach[] {
  const reaches = new Map<number, Reach>();
  for (const step of steps) {
    const { instruction, site } = step;
    if (!site.accessesMemory || !hasFixedOffset(instruction)) continue;
    const { low, high, writable } = stretchOf(instruction);
    const bank = expectedMemory(emitter, writable, site);
    const { rn: register, width } = instruction;
    const earlier = reaches.get(register);
    if (bank === undefined || (earlier && earlier.bank !== bank)) continue;
    if (!earlier && steps.some((other) => mayChange(other.instruction, register))) continue;
    reaches.set(register, {
      register,
      low: Math.min(low, earlier?.low ?? low),
      high: Math.max(high, earlier?.high ?? high),
      writable: writable || earlier?.writable === true,
      alignment: Math.max(low % width === 0 ? width : 1, earlier?.alignment ?? 1),
      bank,
      origin: {},
    });
  }
  return [...reaches.values()];
}

/** For a loop that calls nothing. `head` is its first step. */
export function hoistedFrom(emitter: Emitter, head: Step, steps: readonly Step[]): Hoisted {
  if (!head.site.mayHoist || steps.some(({ site }) => site.isTroubled)) return { reaches: [], assured: 0 };
  const floats = steps.map(({ instruction }) => instruction).filter(({ usesFpu }) => usesFpu);
  let assured = 0;
  if (floats.length > 0) assured |= Assured.floatReady | (floats.some(usesDivider) ? 0 : Assured.dividerFree);
  if (floats.some(rounds) && isFastMode(emitter.core)) assured |= Assured.floatFast;
  return { reaches: fixedReaches(emitter, steps), assured };
}

/** Checks whatever is not known already. If that fails often, the loop is translated again with nothing hoisted. */
export function assure(emitter: Emitter, head: Step, { reaches, assured }: Hoisted): void {
  const demand = (fails: Code) => emitter.body.leaveIf(fails, () => emitter.exitForHoisting(head));
  const missing = assured & ~emitter.assured;
  if (missing & Assured.floatReady) demand(i32.eqz(readDerived(Derived.floatReady)));
  if (missing & Assured.dividerFree) demand(i32.gtS(dividerWait(emitter), 0));
  if (missing & Assured.floatFast) demand(leavesFastMode());
  for (const wanted of reaches) {
    const { alignment, bank, register } = wanted;
    const known = emitter.reachOf(register);
    const isAligned = knownAlignment(register, known) >= alignment;
    if (bank && !(known?.bank === bank && covers(known, wanted) && isAligned))
      demand(outside(emitter, bank, emitter.registers.get(register), wanted, isAligned ? 1 : alignment));
  }
}
