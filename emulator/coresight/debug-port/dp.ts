import type { AhbAp } from './ahb-ap';

/** Bits of CTRL/STAT. */
export const Stat = {
  ORUNDETECT: 1 << 0,
  STICKYORUN: 1 << 1,
  STICKYCMP: 1 << 4,
  STICKYERR: 1 << 5,
  READOK: 1 << 6,
  WDATAERR: 1 << 7,
} as const;

export const STICKY_FLAGS = Stat.STICKYORUN | Stat.STICKYCMP | Stat.STICKYERR | Stat.WDATAERR;

/** The requests for a debug reset and for power. The bit above each acknowledges it. */
const REQUESTS = 0x5400_0000;
/** With ORUNDETECT, TRNMODE, MASKLANE and TRNCNT. */
const WRITABLE = REQUESTS | 0x003f_ff0d;
const [COUNT_SHIFT, COUNT_MASK] = [12, 0x3ff];
const Mode = { normal: 0, verify: 1, compare: 2 } as const;

/** The registers that the JTAG-DP and the SW-DP share, and their way to the one access port (ADIv5, chapters 3 and 6). */
export class Dp {
  select = 0;
  /** The bits of CTRL/STAT that the port itself sets. */
  flags = 0;
  private control = 0;

  constructor(private readonly ap: AhbAp) {}

  get ctrlStat(): number {
    return (this.control | ((this.control & REQUESTS) << 1) | this.flags) >>> 0;
  }

  set ctrlStat(value: number) {
    this.control = value & WRITABLE;
  }

  /** While it is, no access reaches the AP. */
  get isStuck(): boolean {
    return (this.flags & STICKY_FLAGS) !== 0;
  }

  /** `address` is within the selected bank. An absent AP reads 0. */
  readAp(address: number): number {
    return this.access(address);
  }

  /** In a pushed mode it reads and compares instead. TRNCNT asks for that many more of the same. */
  writeAp(address: number, value: number): void {
    const mode = (this.control >> 2) & 3;
    for (;;) {
      if (mode === Mode.normal) this.access(address, value);
      else if (this.matches(this.access(address), value) === (mode === Mode.compare)) this.flags |= Stat.STICKYCMP;
      if (this.isStuck || ((this.control >> COUNT_SHIFT) & COUNT_MASK) === 0) return;
      this.control -= 1 << COUNT_SHIFT;
    }
  }

  private matches(a: number, b: number): boolean {
    return [0, 1, 2, 3].every((lane) => !((this.control >> (8 + lane)) & 1) || (((a ^ b) >>> (8 * lane)) & 0xff) === 0);
  }

  private access(address: number, written?: number): number {
    if (this.select >>> 24 !== 0) return 0;
    const result = this.ap.access((this.select & 0xf0) | address, written);
    if (result === undefined) this.flags |= Stat.STICKYERR;
    return result ?? 0;
  }
}
