import type { Core } from '../../core/core';
import { hex } from '../../hex';
import { onPrivateBus } from '../../memory/default-map';
import { fromBits, toBits } from './arithmetic';
import { isScalar, type Member, type Type } from './types';
import {
  attempt,
  type Bytes,
  inMemory,
  memberOf,
  optimisedOut,
  type Place,
  type Scalar,
  type Value,
  ValueError,
} from './value';

/** Reads values from wherever they are. It only peeks, so a device never notices. */
export class ValueMemory {
  constructor(private readonly core: Core) {}

  /** Undefined where nothing answers. A device is asked for whole words first, since some have nothing smaller. */
  peek(address: number, length: number): Bytes {
    const { bus } = this.core;
    const bytes = [];
    while (bytes.length < length) {
      const next: number = address + bytes.length;
      const word = next < 2 ** 32 ? bus.peek(next - (next % 4), 4) : undefined;
      if (word === undefined) bytes.push(bus.peek(next, 1));
      else for (let lane = next % 4; lane < 4 && bytes.length < length; lane++) bytes.push((word >>> (8 * lane)) & 255);
    }
    return bytes;
  }

  /** The Private Peripheral Bus is little-endian whatever the processor is. */
  isBigEndian(address?: number): boolean {
    return this.core.options.bigEndian && (address === undefined || !onPrivateBus(address));
  }

  /** The low `size` bytes of `bits`, as they would lie in memory. */
  encode(bits: bigint, size: number, address?: number): number[] {
    const bytes = Array.from({ length: size }, (_, index) => Number((bits >> BigInt(8 * index)) & 255n));
    return this.isBigEndian(address) ? bytes.reverse() : bytes;
  }

  bytesAt(place: Place, length: number): Bytes {
    if (place.kind === 'memory') return this.peek(place.address, length);
    return Array.from({ length }, (_, index) => (place.kind === 'held' ? place.bytes[index] : undefined));
  }

  bitsAt(place: Place, size: number): bigint {
    const address = place.kind === 'memory' ? place.address : undefined;
    const bytes = this.bytesAt(place, size);
    const bigEndian = this.isBigEndian(address);
    let bits = 0n;
    for (let index = 0; index < size; index++) {
      const byte = bytes[bigEndian ? index : size - 1 - index];
      if (byte !== undefined) bits = (bits << 8n) | BigInt(byte);
      else if (address === undefined) throw optimisedOut();
      else throw new ValueError(`Nothing is mapped at ${hex(address)}.`, 'unmapped');
    }
    return bits;
  }

  bitsOf(value: Value): bigint {
    const { type, place, field } = value;
    if (!isScalar(type)) throw new ValueError(`A value of type ${type.name} is not a number or a pointer.`);
    if (place.kind === 'computed') return BigInt.asUintN(8 * type.size, toBits(place.scalar, type));
    if (field === undefined) return this.bitsAt(place, type.size);
    return BigInt.asUintN(field.width, this.bitsAt(place, field.size) >> BigInt(field.low));
  }

  scalarOf(value: Value): Scalar {
    const { type, place, field } = value;
    return place.kind === 'computed' ? place.scalar : fromBits(this.bitsOf(value), type, field?.width);
  }

  /** The members of a structure, less the variants that it is not at present. */
  membersOf(value: Value): readonly Member[] {
    const members = value.type.kind === 'struct' ? value.type.members() : [];
    const tag = members.find(({ variant }) => variant)?.variant?.tag;
    if (tag === undefined) return members;
    const bits = attempt(
      () => this.bitsOf(memberOf(value, tag)),
      () => undefined,
    );
    if (bits === undefined) return members;
    const matches = ({ variant }: Member) =>
      variant?.value !== undefined && BigInt.asUintN(8 * tag.type.size, variant.value) === bits;
    const present = members.find(matches) ?? members.find(({ variant }) => variant && variant.value === undefined);
    return members.filter((member) => member === present || !member.variant);
  }

  /** What a pointer or a reference leads to. */
  pointee({ place }: Value, target: Type): Value {
    if (place.kind === 'implicit') return { type: target, place: place.pointee() };
    return inMemory(target, Number(place.kind === 'computed' ? place.scalar : this.bitsAt(place, 4)));
  }

  /** A reference stands for what it refers to. */
  referent(value: Value): Value {
    return value.type.kind === 'reference' ? this.pointee(value, value.type.target) : value;
  }
}
