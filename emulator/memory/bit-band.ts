import type { Bus } from './bus';
import type { AccessSize, Device } from './device';

const REGIONS = [0x2000_0000, 0x4000_0000];
const ALIAS_OFFSET = 0x0200_0000;
const ALIAS_SIZE = 0x0200_0000;

/** Each word of the alias stands for one bit. The transfer that reaches the bit has the size of the alias access. */
function alias(bus: Bus, region: number): Device {
  const addressOf = (offset: number, size: AccessSize) => region + ((offset >>> 5) & -size);
  const bitOf = (offset: number, size: AccessSize) => (offset >>> 2) & (8 * size - 1);
  const pick = (value: number | undefined, bit: number) => (value === undefined ? undefined : (value >>> bit) & 1);
  return {
    read: (offset, size) => pick(bus.read(addressOf(offset, size), size), bitOf(offset, size)),
    peek: (offset, size) => pick(bus.peek(addressOf(offset, size), size), bitOf(offset, size)),
    write(offset, size, value) {
      const [address, bit] = [addressOf(offset, size), bitOf(offset, size)];
      const old = bus.read(address, size);
      return old !== undefined && bus.write(address, size, (old & ~(1 << bit)) | ((value & 1) << bit));
    },
  };
}

/** The byte whose bit an address stands for, if it is in an alias. */
export function bitBandTarget(address: number): number | undefined {
  const offset = address & (ALIAS_SIZE - 1);
  const region = address - offset - ALIAS_OFFSET;
  return REGIONS.includes(region) ? region + (offset >>> 5) : undefined;
}

export function attachBitBands(bus: Bus): void {
  for (const region of REGIONS) bus.attach('a bit-band alias', region + ALIAS_OFFSET, ALIAS_SIZE, alias(bus, region));
}
