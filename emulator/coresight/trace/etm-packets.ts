import { Exception, FIRST_IRQ } from '../../system/exception-numbers';
import { continued, groupsThatDiffer, littleEndian } from './source';

export const TRIGGER = 0x0c;
export const EXCEPTION_EXIT = 0x76;
export const MOST_ATOMS = 15;

export const SyncReason = { periodic: 0, enabled: 1, overflow: 2, leftDebug: 3 } as const;
export type SyncReason = (typeof SyncReason)[keyof typeof SyncReason];

/** The ETM gives its one-byte numbers to the commonest exceptions. From IRQ 8 up they are the architecture's. */
const SYSTEM_CODES: Record<number, number> = {
  [Exception.UsageFault]: 9,
  [Exception.NMI]: 10,
  [Exception.SVCall]: 11,
  [Exception.DebugMonitor]: 12,
  [Exception.MemManage]: 13,
  [Exception.PendSV]: 14,
  [Exception.SysTick]: 15,
  [Exception.Reset]: 17,
  [Exception.HardFault]: 19,
  [Exception.BusFault]: 21,
};

function exceptionBytes(number: number): number[] {
  const irq = number - FIRST_IRQ;
  const code = irq < 0 ? SYSTEM_CODES[number] : irq < 8 ? irq || 8 : number;
  return code < 16 ? [code << 1] : [0x80 | ((code & 15) << 1), code >> 4];
}

/** So many instructions that ran, and then perhaps one that failed its condition. */
export function atoms(executed: number, thenSkipped: boolean): number {
  return 0x80 | (thenSkipped ? 0x40 : 0) | (executed << 2);
}

export function instructionSync(address: number, reason: SyncReason): number[] {
  return [0x08, (reason << 5) | 1, ...littleEndian(address | 1, 4)];
}

/** In the alternative encoding of ETMv3.4, which sends only the bits that differ from the `previous` address sent. */
export function branch(address: number, previous: number, exception?: number): number[] {
  const changed = (address ^ previous) >>> 0;
  const first = (address & 0x7e) | 1;
  if (exception === undefined && changed < 1 << 7) return [first];
  const bytes = [first | 0x80];
  let shift = 7;
  for (; shift < 28 && changed >>> (shift + 6) !== 0; shift += 7) bytes.push(((address >>> shift) & 0x7f) | 0x80);
  const last = shift === 28 ? 0x10 | (address >>> 28) : (address >>> shift) & 0x3f;
  return exception === undefined ? [...bytes, last] : [...bytes, last | 0x40, ...exceptionBytes(exception)];
}

/** Without a `previous` one, all 48 bits are sent. */
export function timestamp(time: number, previous: number | undefined): number[] {
  return [0x42, ...continued(time, previous === undefined ? 7 : groupsThatDiffer(time, previous))];
}
