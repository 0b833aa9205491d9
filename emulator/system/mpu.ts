import { executableByDefault, onPrivateBus, PRIVATE_BUS } from '../memory/default-map';
import { bit, bits, RegisterBlock } from '../memory/registers';
import type { StateRegistry } from '../state/state-registry';

export const Right = { read: 1, write: 2, execute: 4 } as const;

const REGIONS = 8;
const ADDRESS_SPACE = 2 ** 32;
const NO_REGION = -1;
const READ_WRITE = Right.read | Right.write;
/** By the AP field. The reserved value 4 grants nothing. */
const PRIVILEGED_RIGHTS = [0, READ_WRITE, READ_WRITE, READ_WRITE, 0, Right.read, Right.read, Right.read];
const UNPRIVILEGED_RIGHTS = [0, 0, Right.read, READ_WRITE, 0, 0, Right.read, Right.read];

const baseRegister = (at: number) => ({
  at,
  fields: { REGION: bits(3, 0, 'rw'), VALID: bit(4, 'rw'), ADDR: bits(31, 5, 'rw') },
});
const attributeRegister = (at: number) => ({
  at,
  fields: {
    ENABLE: bit(0, 'rw'),
    SIZE: bits(5, 1, 'rw'),
    SRD: bits(15, 8, 'rw'),
    B: bit(16, 'rw'),
    C: bit(17, 'rw'),
    S: bit(18, 'rw'),
    TEX: bits(21, 19, 'rw'),
    AP: bits(26, 24, 'rw'),
    XN: bit(28, 'rw'),
  },
});

/** At offsets in the System Control Space. */
const layout = {
  TYPE: { at: 0xd90, reset: REGIONS << 8, fields: { DREGION: bits(15, 8, 'ro') } },
  CTRL: { at: 0xd94, fields: { ENABLE: bit(0, 'rw'), HFNMIENA: bit(1, 'rw'), PRIVDEFENA: bit(2, 'rw') } },
  RNR: { at: 0xd98, fields: { REGION: bits(2, 0, 'rw') } },
  RBAR: baseRegister(0xd9c),
  RASR: attributeRegister(0xda0),
  RBAR_A1: baseRegister(0xda4),
  RASR_A1: attributeRegister(0xda8),
  RBAR_A2: baseRegister(0xdac),
  RASR_A2: attributeRegister(0xdb0),
  RBAR_A3: baseRegister(0xdb4),
  RASR_A3: attributeRegister(0xdb8),
};

/** Zero for a region that is off, or below the smallest size of 32 bytes. */
function sizeOf(attributes: number): number {
  const size = (attributes >> 1) & 31;
  return attributes & 1 && size >= 4 ? 2 * ((1 << size) >>> 0) : 0;
}

/** Address bits below the size are ignored. */
const startOf = (base: number, size: number) => (base & -size) >>> 0;

/** The memory protection unit: its registers, and what they allow. Whether it applies is the caller's question. */
export class Mpu {
  readonly block: RegisterBlock<typeof layout>;
  private readonly regions;
  /** The settings at the last `takeChanges`. */
  private readonly reported = {
    bases: new Uint32Array(REGIONS),
    attributes: new Uint32Array(REGIONS),
    hasBackground: undefined as boolean | undefined,
  };

  constructor(state: StateRegistry, onControlChange: () => void, onRegionChange: () => void) {
    this.block = new RegisterBlock('mpu', layout, state);
    this.regions = state.record('mpu', { bases: new Uint32Array(REGIONS), attributes: new Uint32Array(REGIONS) });
    const { bases, attributes } = this.regions;
    const r = this.block.registers;
    const selected = r.RNR.word;
    r.CTRL.onWrite(onControlChange);
    for (const register of [r.RBAR, r.RBAR_A1, r.RBAR_A2, r.RBAR_A3]) {
      register.bind({
        read: () => bases[selected.value] | selected.value,
        write: (value) => {
          if (value & 0x10) selected.value = value % REGIONS;
          bases[selected.value] = value & ~31;
          onRegionChange();
        },
      });
    }
    for (const register of [r.RASR, r.RASR_A1, r.RASR_A2, r.RASR_A3]) {
      register.bind({
        read: () => attributes[selected.value],
        write: (value) => {
          attributes[selected.value] = value;
          onRegionChange();
        },
      });
    }
  }

  /** `urgent` is a negative execution priority: HardFault, NMI or FAULTMASK. */
  applies(urgent: boolean): boolean {
    const control = this.block.registers.CTRL.word.value;
    return (control & 1) !== 0 && (!urgent || (control & 2) !== 0);
  }

  /** A set of `Right`s. */
  rights(address: number, privileged: boolean, region = this.regionAt(address)): number {
    if (onPrivateBus(address)) return READ_WRITE;
    if (region === NO_REGION) {
      if (!privileged || !this.hasBackground) return 0;
      return READ_WRITE | (executableByDefault(address) ? Right.execute : 0);
    }
    const attributes = this.regions.attributes[region];
    const rights = (privileged ? PRIVILEGED_RIGHTS : UNPRIVILEGED_RIGHTS)[(attributes >> 24) & 7];
    const executable = rights !== 0 && (attributes & (1 << 28)) === 0 && address < PRIVATE_BUS;
    return rights | (executable ? Right.execute : 0);
  }

  /** Whether the region lets the write buffer take a store, or undefined where the default map decides. */
  bufferable(address: number): boolean | undefined {
    const region = this.regionAt(address);
    // Strongly-ordered is TEX, C and B all zero.
    return region === NO_REGION ? undefined : (this.regions.attributes[region] & 0x3b_0000) !== 0;
  }

  /** The next address above this one at which the rights may differ. */
  nextBoundary(address: number): number {
    let next = (Math.floor(address / 0x2000_0000) + 1) * 0x2000_0000;
    for (let region = 0; region < REGIONS; region++) {
      const attributes = this.regions.attributes[region];
      if ((attributes & 1) === 0) continue;
      const size = sizeOf(attributes);
      const start = startOf(this.regions.bases[region], size);
      if (size === 0 || address >= start + size) continue;
      const step = attributes & 0xff00 && size >= 256 ? size / 8 : size;
      next = Math.min(next, address < start ? start : startOf(address, step) + step);
    }
    return next;
  }

  /** Tells of the address ranges whose rights may have changed since the last call. */
  takeChanges(listener: (start: number, end: number) => void): void {
    const { reported, regions, hasBackground } = this;
    const everything = hasBackground !== reported.hasBackground;
    reported.hasBackground = hasBackground;
    if (everything) listener(0, ADDRESS_SPACE);
    for (let region = 0; region < REGIONS; region++) {
      const base = regions.bases[region];
      const attributes = regions.attributes[region];
      if (base === reported.bases[region] && attributes === reported.attributes[region]) continue;
      const [size, oldSize] = [sizeOf(attributes), sizeOf(reported.attributes[region])];
      const [start, oldStart] = [startOf(base, size), startOf(reported.bases[region], oldSize)];
      reported.bases[region] = base;
      reported.attributes[region] = attributes;
      if (oldSize > 0 && !everything) listener(oldStart, oldStart + oldSize);
      if (size > 0 && !everything) listener(start, start + size);
    }
  }

  private get hasBackground(): boolean {
    return (this.block.registers.CTRL.word.value & 4) !== 0;
  }

  /** The number of the region that decides for this address, or −1. */
  regionAt(address: number): number {
    for (let region = REGIONS - 1; region >= 0; region--) {
      const attributes = this.regions.attributes[region];
      if ((attributes & 1) === 0) continue;
      const size = sizeOf(attributes);
      if (size === 0 || ((address ^ this.regions.bases[region]) & -size) !== 0) continue;
      const subregion = (address >>> (((attributes >> 1) & 31) - 2)) & 7;
      if (size < 256 || (attributes & (0x100 << subregion)) === 0) return region;
    }
    return NO_REGION;
  }
}
