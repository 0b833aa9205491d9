import { Setting } from '../../core/core';
import { Detour } from '../../core/data-access';
import { FIRST_EXC_RETURN } from '../../core/exceptions';
import { type Instruction, PC } from '../../isa/instruction';
import { GRANULE, GRANULE_SHIFT, Layout } from '../../memory/linear-memory';
import type { MemoryBank } from '../../memory/memory-bank';
import { AccessMode, readBit, writeBit } from '../../memory/permissions';
import { MEMORY_BLOCK } from '../../timing/data-bus';
import { CODE_END } from '../../memory/default-map';
import { slowPageAt } from '../data-bus';
import type { Emitter } from '../emitter';
import { covers, hasFixedOffset, knownAlignment, offsetOf, type Reach, type Stretch, widened } from '../reach';
import { type Code, i32, select, type Value } from '../wasm/code';
import { field } from './operands';

export type Direction = 'read' | 'write';

/** How many bytes one guard may cover. */
const WIDEST_BY_GRANULES = 2 * GRANULE;
const WIDEST_IN_MEMORY = 8192;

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

/**
 * The one memory that the instruction has been seen to use, if all of it has a fast path. A guard then need only compare
 * the address with its ends, and the code after it knows where the access went.
 */
export function expectedMemory(
  { core, mode, step }: Emitter,
  writable: boolean,
  site = step.site,
): MemoryBank | undefined {
  const { detours, instruction, slaves } = site;
  if (mode !== AccessMode.unprotected || detours !== 0 || instruction.rn === PC) return undefined;
  for (const bank of core.bus.banks) {
    const { base, size } = bank.options;
    const isInOneBlock = (base ^ (base + size - 1)) >>> 0 < MEMORY_BLOCK && base + size !== CODE_END;
    if (slaves === 1 << core.dataBus.slaveAt(base) && isInOneBlock && core.permissions.isOpen(bank, writable))
      return bank;
  }
  return undefined;
}

/** Whether any of the bytes lies outside the memory. Rotated, an address that is not aligned is too large as well. */
export function outside(emitter: Emitter, bank: MemoryBank, address: Code, { low, high }: Stretch, alignment: number) {
  const { base, size } = bank.options;
  const first = Math.ceil((base - low) / alignment) * alignment;
  const steps = Math.floor((base + size - high - first) / alignment);
  const offset = alignment === 1 ? i32.sub(address, first) : emitter.keep(i32.sub(address, first));
  return i32.geU(i32.rotr(offset, Math.log2(alignment)), Math.max(0, steps + 1));
}

/** `stretch` counts from `address`. */
function guardStretch(
  emitter: Emitter,
  bank: MemoryBank | undefined,
  address: Code,
  stretch: Stretch,
  toCheck: number,
  alignment: number,
) {
  if (bank) emitter.guard(outside(emitter, bank, address, stretch, toCheck));
  else guardPermitted(emitter, permitted(emitter, address, stretch, alignment), address, toCheck);
}

/** What is known after a new guard: its own bytes, and the earlier ones if nothing unknown can lie between. */
function joined(wanted: Stretch, bank: MemoryBank | undefined, known: Reach | undefined): Stretch {
  if (known === undefined || known.bank !== bank) return wanted;
  const touches = known.low - wanted.high < GRANULE && wanted.low - known.high < GRANULE;
  if (bank === undefined && (!touches || (wanted.writable && !known.writable))) return wanted;
  return { low: Math.min(wanted.low, known.low), high: Math.max(wanted.high, known.high), writable: wanted.writable };
}

/** Guards the fast path for `length` bytes that begin at a multiple of `alignment`, unless an earlier guard has. */
export function guardAccess(emitter: Emitter, address: Code, length: number, alignment: number, direction: Direction) {
  const { block, core, dataBus, step } = emitter;
  const { instruction, site } = step;
  const writable = direction === 'write';
  if (!writable && alignment === Math.min(length, 4) && readsSlowMemory(emitter))
    return guardSlowRead(emitter, address, length, alignment);
  const bank = expectedMemory(emitter, writable);
  dataBus.destination = bank;
  if (!hasFixedOffset(instruction) || site.detours !== 0)
    return guardStretch(emitter, bank, address, { low: 0, high: length, writable }, alignment, alignment);

  const { rn } = instruction;
  const offset = offsetOf(instruction);
  const own = { low: offset, high: offset + length, writable };
  const known = emitter.reachOf(rn);
  const baseAlignment = knownAlignment(rn, known);
  const fits = offset % alignment === 0;
  const toCheck = fits && baseAlignment >= alignment ? 1 : alignment;
  const learnt = fits ? Math.max(baseAlignment, alignment) : baseAlignment;
  if (known && covers(known, own) && (bank === undefined || known.bank === bank)) {
    if (toCheck > 1) emitter.guard(i32.and(address, toCheck - 1));
    if (toCheck > 1) emitter.learn({ ...known, alignment: learnt });
    dataBus.destination = known.bank ?? known.origin;
    return;
  }
  const ahead = widened(own, bank ? WIDEST_IN_MEMORY : WIDEST_BY_GRANULES, block, block.indexOf(step));
  const wanted = bank ? { ...ahead, writable: core.permissions.isOpen(bank, true) } : ahead;
  const relative = { low: wanted.low - offset, high: wanted.high - offset, writable: wanted.writable };
  guardStretch(emitter, bank, address, relative, toCheck, relative.high - relative.low === length ? alignment : 1);
  const { low, high } = joined(wanted, bank, known);
  const origin = {};
  dataBus.destination = bank ?? origin;
  emitter.learn({ register: rn, low, high, writable: wanted.writable, alignment: learnt, bank, origin });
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
