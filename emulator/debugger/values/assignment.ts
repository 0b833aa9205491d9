import type { Core } from '../../core/core';
import { FIRST_SINGLE, registerWords } from '../../firmware/dwarf/register-numbers';
import { hex } from '../../hex';
import type { AccessSize } from '../../memory/device';
import type { CoreEdit } from '../views';
import { convert, toBits } from './arithmetic';
import { isScalar, isSigned } from './types';
import { type Scalar, type Value, ValueError } from './value';
import type { ValueMemory } from './value-memory';

/** A change for the machine to make, as one of its logged inputs. */
export type Change =
  { kind: 'bus-write'; address: number; size: AccessSize; value: number } | { kind: 'core'; edit: CoreEdit };

/** The fewest aligned stores that put these bytes in RAM or a device. */
export function stores({ bus }: Core, address: number, bytes: readonly number[]): Change[] {
  const changes: Change[] = [];
  for (let done = 0; done < bytes.length;) {
    const next = address + done;
    const window = bus.windowAt(next);
    if (window === undefined) throw new ValueError(`Nothing is mapped at ${hex(next)}.`);
    if (window.bank?.options.kind === 'flash')
      throw new ValueError(`${hex(next)} is in flash, which cannot be edited.`);
    const size = ([4, 2] as const).find((each) => next % each === 0 && done + each <= bytes.length) ?? 1;
    const value = bytes.slice(done, (done += size)).reduceRight((word, byte) => word * 256 + byte, 0);
    changes.push({ kind: 'bus-write', address: next, size, value });
  }
  return changes;
}

function registerEdits(register: number, bits: bigint, size: number, bigEndian: boolean): Change[] {
  const first = registerWords(register)[0];
  const count = Math.ceil(size / 4);
  return Array.from({ length: count }, (_, index): Change => {
    const position = bigEndian && first < FIRST_SINGLE ? count - 1 - index : index;
    const value = Number(BigInt.asUintN(32, bits >> BigInt(32 * position)));
    if (first < FIRST_SINGLE) return { kind: 'core', edit: { kind: 'core-register', index: first + index, value } };
    return { kind: 'core', edit: { kind: 'fp-register', index: first - FIRST_SINGLE + index, value } };
  });
}

/** `registersAreLive` where the target's frame is the innermost, so that its registers are the core's. */
export function isAssignable({ type, place }: Value, core: Core, registersAreLive: boolean): boolean {
  if (!isScalar(type)) return false;
  if (place.kind !== 'memory') return place.kind === 'held' && place.register !== undefined && registersAreLive;
  const window = core.bus.windowAt(place.address);
  return window !== undefined && window.bank?.options.kind !== 'flash';
}

/** What gives `target` this value. A number that it cannot hold, signed or unsigned, is refused. */
export function assignment(core: Core, memory: ValueMemory, target: Value, scalar: Scalar): Change[] {
  const { type, place, field } = target;
  const width = field?.width ?? 8 * type.size;
  if (type.kind !== 'float' && (scalar >= 2n ** BigInt(width) || scalar < -(2n ** BigInt(width - 1)))) {
    throw new ValueError(
      `${scalar} does not fit in the ${width} bits of ${isSigned(type) ? 'a signed' : 'an unsigned'} value.`,
    );
  }
  const bits = toBits(convert(scalar, type), type);
  if (place.kind === 'held' && place.register !== undefined) {
    return registerEdits(place.register, bits, type.size, memory.isBigEndian());
  }
  if (place.kind !== 'memory') throw new ValueError('The value is not in memory or a register.');
  if (field === undefined) return stores(core, place.address, memory.encode(bits, type.size, place.address));
  const mask = (2n ** BigInt(width) - 1n) << BigInt(field.low);
  const merged = (memory.bitsAt(place, field.size) & ~mask) | ((bits << BigInt(field.low)) & mask);
  return stores(core, place.address, memory.encode(merged, field.size, place.address));
}
