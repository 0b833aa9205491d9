import type { Core } from '../../core/core';
import { onPrivateBus } from '../../memory/default-map';
import type { AccessSize } from '../../memory/device';
import { openToUnprivileged } from '../../system/private-bus';
import { ROM_TABLE } from '../rom-table';

const Offset = { CSW: 0x00, TAR: 0x04, DRW: 0x0c, BD0: 0x10, BD3: 0x1c, BASE: 0xf8, IDR: 0xfc } as const;
const IDR = 0x2477_0011;

/** Bits of CSW. */
const [AS_DEBUGGER, PRIVILEGED] = [1 << 29, 1 << 25];
const CSW_WRITABLE = AS_DEBUGGER | PRIVILEGED | 0x33;
const CSW_FIXED = 0x0100_0040;
const Increment = { off: 0, single: 1, packed: 2 } as const;
const INCREMENT_WRAP = 0x1000;

/** What the debug port needs of the processor. */
export interface DebugTarget {
  readonly core: Core;
  /** Called after each transfer, so that a halt, a step or a reset is over before the probe can look again. */
  afterProbeAccess(address: number, write: boolean): void;
}

/** The AHB access port (TRM 8.2): a bus master that skips the MPU and the FPB, and takes no time from the core. */
export class AhbAp {
  private csw = AS_DEBUGGER | PRIVILEGED;
  private tar = 0;

  constructor(private readonly target: DebugTarget) {}

  /** A read, or with `written` a write. Undefined is a bus error. */
  access(offset: number, written?: number): number | undefined {
    if (offset === Offset.DRW) return this.accessData(written);
    if (offset >= Offset.BD0 && offset <= Offset.BD3) {
      return this.transfer(((this.tar & ~0xf) | (offset & 0xc)) >>> 0, 4, written);
    }
    if (offset === Offset.CSW) return (this.csw = (written ?? this.csw) & CSW_WRITABLE) | CSW_FIXED;
    if (offset === Offset.TAR) return (this.tar = (written ?? this.tar) >>> 0);
    return offset === Offset.BASE ? ROM_TABLE + 3 : offset === Offset.IDR ? IDR : 0;
  }

  private accessData(written: number | undefined): number | undefined {
    const size = Math.min(1 << (this.csw & 3), 4) as AccessSize;
    const increment = (this.csw >> 4) & 3;
    if (increment > Increment.packed) return 0;
    let result = 0;
    for (let left = increment === Increment.packed ? 4 / size : 1; left > 0; left--) {
      const lanes = this.transfer(this.tar, size, written);
      if (lanes === undefined) return undefined;
      result |= lanes;
      if (increment !== Increment.off) this.tar += ((this.tar + size) % INCREMENT_WRAP) - (this.tar % INCREMENT_WRAP);
    }
    return result >>> 0;
  }

  /** The data lies in the byte lanes of its address. An unaligned transfer goes a byte at a time. */
  private transfer(address: number, size: AccessSize, written: number | undefined): number | undefined {
    const piece = address % size === 0 ? size : 1;
    let lanes = 0;
    for (let done = 0; done < size; done += piece) {
      const at = (address + done) >>> 0;
      const value = this.onBus(at, piece, written === undefined ? undefined : written >>> (8 * (at & 3)));
      if (value === undefined) return undefined;
      lanes |= value << (8 * (at & 3));
    }
    this.target.afterProbeAccess(address, written !== undefined);
    return lanes >>> 0;
  }

  private onBus(address: number, size: AccessSize, written: number | undefined): number | undefined {
    const { core } = this.target;
    if (!(this.csw & PRIVILEGED) && onPrivateBus(address) && !openToUnprivileged(core, address)) return undefined;
    core.debug.isProbeAccess = (this.csw & AS_DEBUGGER) !== 0;
    const result = written === undefined ? core.bus.read(address, size) : core.bus.write(address, size, written);
    core.debug.isProbeAccess = false;
    return typeof result === 'boolean' ? (result ? 0 : undefined) : result;
  }
}
