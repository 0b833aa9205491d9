import type { Core } from '../../core/core';
import { Base } from '../rom-table';

export const ITM_TCR = Base.ITM + 0xe80;
const [ITMENA, SYNCENA, TXENA] = [1 << 0, 1 << 2, 1 << 3];

function hasAll({ bus, scb }: Core, bits: number): boolean {
  return scb.DEMCR.TRCENA === 1 && ((bus.peek(ITM_TCR, 4) ?? 0) & bits) === bits;
}

/** The DWT does no work for packets that the ITM would drop. */
export const itmTakesPackets = (core: Core): boolean => hasAll(core, ITMENA | TXENA);
export const itmSynchronises = (core: Core): boolean => hasAll(core, ITMENA | SYNCENA);
