import { hex } from '../hex';
import { bareFirmware, type Firmware, FirmwareError, initialVectors } from './firmware';

/** The flash of most chips starts at a multiple of this. */
const USUAL_ALIGNMENT = 0x100_0000;
const VTOR_ALIGNMENT = 128;
/** Reset, NMI, HardFault, MemManage, BusFault, UsageFault, SVCall, PendSV and SysTick. */
const SYSTEM_VECTORS = [1, 2, 3, 4, 5, 6, 11, 14, 15];

/** Without an address it floats: see `Firmware.floats`. */
export function parseRaw(bytes: Uint8Array, address: number | undefined): Firmware {
  const start = address ?? guessStart(bytes);
  if (start + bytes.length > 2 ** 32) throw new FirmwareError(`At ${hex(start)} the file would end beyond 4 GiB`);
  return { ...bareFirmware('raw', [{ address: start, bytes }]), floats: address === undefined };
}

function guessStart(bytes: Uint8Array): number {
  const pc = initialVectors(bareFirmware('raw', [{ address: 0, bytes }]))?.pc ?? 0;
  return pc < 0xe000_0000 ? pc - (pc % USUAL_ALIGNMENT) : 0;
}

/** The roundest address from which a raw image would hold its own handlers, if it starts with a vector table. */
export function linkedAddressOf({ segments: [{ bytes }], bigEndian }: Firmware): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [sp, reset, ...others] = [0, ...SYSTEM_VECTORS].map((number) =>
    4 * number + 4 <= bytes.length ? view.getUint32(4 * number, !bigEndian) : 0,
  );
  if (sp % 4 !== 0 || sp >= 0x4000_0000 || !(reset & 1) || reset >= 0xa000_0000) return undefined;
  const handlers = [reset, ...others.filter((vector) => vector & 1 && Math.abs(vector - reset) < bytes.length)];
  const [lowest, highest] = [Math.min(...handlers), Math.max(...handlers)];
  for (let alignment = USUAL_ALIGNMENT; alignment >= VTOR_ALIGNMENT; alignment /= 2) {
    const address = lowest - (lowest % alignment);
    if (highest < address + bytes.length) return address;
  }
  return undefined;
}
