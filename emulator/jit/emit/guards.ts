import { Setting } from '../../core/core';
import { Detour } from '../../core/data-access';
import { FIRST_EXC_RETURN } from '../../core/exceptions';
import type { Instruction } from '../../isa/instruction';
import { GRANULE, GRANULE_SHIFT, Layout } from '../../memory/linear-memory';
import { AccessMode, readBit, writeBit } from '../../memory/permissions';
import { slowPageAt } from '../data-bus';
import type { Emitter } from '../emitter';
import { covers, hasFixedOffset, knownAlignment, offsetOf, type Reach, type Stretch, widened } from '../reach';
import { type Code, i32, select, type Value } from '../wasm/code';
import { field } from './operands';

export type Direction = 'read' | 'write';

/** Not 0 if the bytes have a fast path. `low` and `high` count from `address`. */
function permitted(emitter: Emitter, address: Code, { low, high, writable }: Stretch, alignment: number): Code {
  const { unprivileged } = emitter.step.instruction;
  const mode = unprivileged && emitter.mode !== AccessMode.unprotected ? AccessMode.unprivileged : emitter.mode;
  const permissionAt = (offset: number) =>
    i32.load8U(i32.shrU(i32.add(address, offset), GRANULE_SHIFT), Layout.permissions);
  let permission = permissionAt(low);
  for (let offset = low + GRANULE; offset < high - 1; offset += GRANULE)
    permission = i32.and(permission, permissionAt(offset));
  if (high - low > alignment) permission = i32.and(permission, permissionAt(high - 1));
  return i32.and(permission, writable ? writeBit(mode) : readBit(mode));
}

/** One comparison serves for both: the low bits of the address, moved to the top, outweigh any permission. */
function guardPermitted(emitter: Emitter, allowed: Code, address: Code, alignment: number): void {
  emitter.guard(alignment === 1 ? i32.eqz(allowed) : i32.leU(allowed, i32.shl(address, alignment === 2 ? 31 : 30)));
}

/** Memory with wait states has no fast path of its own. A branch is left out, since it has a further guard to come. */
function readsSlowMemory({ mode, step }: Emitter): boolean {
  return mode === AccessMode.unprotected && (step.site.detours & Detour.waitStates) !== 0 && !step.instruction.branches;
}

function guardSlowRead(emitter: Emitter, address: Code, length: number, alignment: number): void {
  const allowed = permitted(emitter, address, { low: 0, high: length, writable: false }, alignment);
  const waitStates = emitter.keep(slowPageAt(address));
  const waitsAlike = i32.eq(waitStates, slowPageAt(i32.add(address, length - 1)));
  guardPermitted(emitter, i32.or(allowed, select(waitsAlike, waitStates, 0)), address, alignment);
  emitter.cycles.stall(i32.mul(waitStates, Math.ceil(length / 4)), 'lsu');
}

/** What is known after a new guard: its own bytes, and the earlier ones if no granule can lie between. */
function joined(wanted: Stretch, known: Reach | undefined): Stretch {
  const touches = known && known.low - wanted.high < GRANULE && wanted.low - known.high < GRANULE;
  if (!touches || (wanted.writable && !known.writable)) return wanted;
  return { low: Math.min(wanted.low, known.low), high: Math.max(wanted.high, known.high), writable: wanted.writable };
}

/** Guards the fast path for `length` bytes that begin at a multiple of `alignment`, unless an earlier guard has. */
export function guardAccess(emitter: Emitter, address: Code, length: number, alignment: number, direction: Direction) {
  const { instruction, site } = emitter.step;
  const writable = direction === 'write';
  if (!writable && alignment === Math.min(length, 4) && readsSlowMemory(emitter))
    return guardSlowRead(emitter, address, length, alignment);
  if (!hasFixedOffset(instruction) || site.detours !== 0) {
    const allowed = permitted(emitter, address, { low: 0, high: length, writable }, alignment);
    return guardPermitted(emitter, allowed, address, alignment);
  }

  const { rn } = instruction;
  const offset = offsetOf(instruction);
  const own = { low: offset, high: offset + length, writable };
  const known = emitter.reachOf(rn);
  const baseAlignment = knownAlignment(rn, known);
  const fits = offset % alignment === 0;
  const toCheck = fits && baseAlignment >= alignment ? 1 : alignment;
  const learnt = { register: rn, alignment: fits ? Math.max(baseAlignment, alignment) : baseAlignment };
  if (covers(known, own)) {
    if (toCheck > 1) emitter.guard(i32.and(address, toCheck - 1));
    if (toCheck > 1) emitter.learn({ ...known, ...learnt });
    emitter.dataBus.origin = known.origin;
    return;
  }
  const wanted = widened(own, emitter.block, emitter.block.indexOf(emitter.step));
  const relative = { low: wanted.low - offset, high: wanted.high - offset, writable: wanted.writable };
  const isOwn = relative.low === 0 && relative.high === length;
  guardPermitted(emitter, permitted(emitter, address, relative, isOwn ? alignment : 1), address, toCheck);
  const { low, high } = joined(wanted, known);
  const origin = (emitter.dataBus.origin = {});
  emitter.learn({ register: rn, low, high, writable: wanted.writable, alignment: learnt.alignment, origin });
}

/** A single access, which may be unaligned if this one has been seen to be. */
export function guardSingle(emitter: Emitter, address: Code, { width }: Instruction, direction: Direction): void {
  const unaligned = emitter.step.site.detours & Detour.unaligned && !(emitter.core.settings & Setting.trapUnaligned);
  if (!unaligned) return guardAccess(emitter, address, width, width, direction);
  guardAccess(emitter, address, width, 1, direction);
  // `unalignedStall`, in WebAssembly.
  const odd = i32.and(address, 1);
  emitter.cycles.stall(width === 2 ? odd : select(odd, 2, field(address, 1, 1, false)), 'lsu');
}

/** The target of a branch that may be an exception return, which is the interpreter's business. */
export function guardTarget(emitter: Emitter, value: Value): Code {
  const target = emitter.keep(value);
  emitter.guard(i32.geU(target, FIRST_EXC_RETURN));
  return target;
}
