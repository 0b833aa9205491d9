import type { MachineInput } from '../../../boards';
import type { Bus } from '../../../emulator/memory/bus';
import type { AccessSize } from '../../../emulator/memory/device';

export const ADDRESS_SPACE = 2 ** 32;
/** What GDB erases at a time. It is less than any chip's sector, so a load disturbs as little as it can. */
const ERASE_BLOCK = 256;
/** Every memory's base and size are multiples of this. */
const SMALLEST_BLOCK = 32;

const isMemory = (bus: Bus, address: number) => bus.windowAt(address)?.bank !== undefined;

/** The widest aligned accesses that cover a range, since a peripheral's register may answer to no other. */
function* accessesIn(start: number, length: number): Generator<{ address: number; size: AccessSize }> {
  for (let address = start, size: AccessSize; address < start + length; address += size) {
    const left = start + length - address;
    size = address % 4 === 0 && left >= 4 ? 4 : address % 2 === 0 && left >= 2 ? 2 : 1;
    yield { address, size };
  }
}

/** As far as something answers. It has no side effect on any peripheral. */
export function readMemory(bus: Bus, start: number, length: number): Uint8Array {
  const plain = bus.dump(start, length);
  if (plain) return plain;
  const bytes = Buffer.alloc(length);
  for (const { address, size } of accessesIn(start, length)) {
    const value = address < ADDRESS_SPACE ? bus.peek(address, size) : undefined;
    if (value === undefined) return bytes.subarray(0, address - start);
    bytes.writeUIntLE(value >>> 0, address - start, size);
  }
  return bytes;
}

export function inputsToWrite(bus: Bus, start: number, bytes: Buffer): MachineInput[] {
  if (bytes.length === 0) return [];
  if (isMemory(bus, start)) return [{ kind: 'memory-write', address: start, bytes }];
  const accesses = [...accessesIn(start, bytes.length)];
  if (accesses.some(({ address }) => !bus.windowAt(address))) throw new Error('Nothing is at that address');
  return accesses.map(({ address, size }) => {
    return { kind: 'bus-write', address, size, value: bytes.readUIntLE(address - start, size) };
  });
}

export function requireFlash(bus: Bus, start: number, length: number): void {
  for (let address = start; address < start + length;) {
    const window = bus.windowAt(address);
    if (window?.bank?.options.kind !== 'flash') throw new Error('That is not flash');
    address = window.end;
  }
}

/** GDB keeps out of what a map leaves out, so all that is not flash is called RAM. */
export function describeMemory({ banks }: Bus): string {
  const flashes = banks
    .filter(({ options }) => options.kind === 'flash')
    .flatMap(({ bases, options: { size } }) => bases.map((base) => ({ base, size })))
    .sort((a, b) => a.base - b.base);
  const hex = (value: number) => `0x${value.toString(16)}`;
  const region = (type: string, start: number, end: number, inside = '') =>
    end > start ? `<memory type="${type}" start="${hex(start)}" length="${hex(end - start)}">${inside}</memory>\n` : '';

  let [regions, covered] = ['', 0];
  for (const { base, size } of flashes) {
    const block = (base | size) % ERASE_BLOCK === 0 ? ERASE_BLOCK : SMALLEST_BLOCK;
    regions += region('ram', covered, base);
    regions += region('flash', base, base + size, `<property name="blocksize">${hex(block)}</property>`);
    covered = base + size;
  }
  return `<?xml version="1.0"?>\n<memory-map>\n${regions}${region('ram', covered, ADDRESS_SPACE)}</memory-map>\n`;
}
