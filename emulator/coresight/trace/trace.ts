import type { Core } from '../../core/core';
import type { AccessSize } from '../../memory/device';
import type { CoreBlock } from '../../system/private-bus';

const BLOCK_SIZE = 0x1000;
const BASES = { ITM: 0xe000_0000, TPIU: 0xe004_0000, ETM: 0xe004_1000 };

/** The ITM, the ETM and the TPIU. Build it after the SCB's registers and before the DWT. */
export class Trace {
  /** Those that are present, for views. */
  readonly blocks: CoreBlock[] = [];

  constructor({ bus }: Core) {
    for (const [name, base] of Object.entries(BASES)) {
      bus.attach(name, base, BLOCK_SIZE, { read: () => 0, write: () => true, peek: () => 0 });
    }
  }

  /** A packet from the DWT. The ITM drops it unless ITM_TCR lets it through. */
  hardwarePacket(_discriminator: number, _size: AccessSize, _payload: number): void {}

  /** The DWT's SYNCTAP has come round. */
  synchronise(): void {}

  /** CMPMATCH[n], for the ETM. For a PC match, call it before the `retired` observers hear of that instruction. */
  comparatorMatched(_comparator: number): void {}
}
