import { bits, type Registers } from '../../../emulator/memory/registers';
import type { Clock } from '../../../emulator/time/clock';
import type { Burst } from '../../pins/waveform';
import { flags } from './fields';
import { lowBits } from './shifting';

export const USART_LAYOUT = {
  SR: {
    at: 0x00,
    reset: 0xc0,
    about: 'Writing 0 clears RXNE, TC, LBD or CTS. Reading this and then DR clears IDLE and the errors',
    fields: {
      ...flags('ro', { PE: 0, FE: 1, NF: 2, ORE: 3, IDLE: 4, TXE: 7 }),
      ...flags('rw', { RXNE: 5, TC: 6, LBD: 8, CTS: 9 }),
    },
  },
  DR: { at: 0x04, fields: { DR: bits(8, 0, 'rw') } },
  BRR: { at: 0x08, fields: { DIV_FRACTION: bits(3, 0, 'rw'), DIV_MANTISSA: bits(15, 4, 'rw') } },
  CR1: {
    at: 0x0c,
    fields: {
      ...flags('rw', { SBK: 0, RWU: 1, RE: 2, TE: 3, IDLEIE: 4, RXNEIE: 5, TCIE: 6, TXEIE: 7, PEIE: 8 }),
      ...flags('rw', { PS: 9, PCE: 10, WAKE: 11, M: 12, UE: 13, OVER8: 15 }),
    },
  },
  CR2: {
    at: 0x10,
    fields: {
      ADD: bits(3, 0, 'rw'),
      ...flags('rw', { LBDL: 5, LBDIE: 6, LINEN: 14 }),
      ...flags('rw', { LBCL: 8, CPHA: 9, CPOL: 10, CLKEN: 11 }),
      STOP: bits(13, 12, 'rw', '1, 0.5, 2 or 1.5 stop bits'),
    },
  },
  CR3: {
    at: 0x14,
    fields: {
      ...flags('rw', { EIE: 0, HDSEL: 3, DMAR: 6, DMAT: 7, RTSE: 8, CTSE: 9, CTSIE: 10, ONEBIT: 11 }),
      ...flags('unmodelled', { IREN: 1, IRLP: 2, NACK: 4, SCEN: 5 }),
    },
  },
  GTPR: { at: 0x18, fields: { PSC: bits(7, 0, 'unmodelled'), GT: bits(15, 8, 'unmodelled') } },
};

export type UsartRegisters = Registers<typeof USART_LAYOUT>;

function without<Fields extends object>(fields: Fields, ...names: (keyof Fields)[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name as keyof Fields))) as Fields;
}

/** A UART has no clock output, flow control or smartcard mode. Its missing fields read as undefined, which is off. */
export const UART_LAYOUT: typeof USART_LAYOUT = {
  ...without(USART_LAYOUT, 'GTPR'),
  SR: { ...USART_LAYOUT.SR, fields: without(USART_LAYOUT.SR.fields, 'CTS') },
  CR2: { ...USART_LAYOUT.CR2, fields: without(USART_LAYOUT.CR2.fields, 'LBCL', 'CPHA', 'CPOL', 'CLKEN') },
  CR3: { ...USART_LAYOUT.CR3, fields: without(USART_LAYOUT.CR3.fields, 'NACK', 'SCEN', 'RTSE', 'CTSE', 'CTSIE') },
};

const STOP_BITS = [1, 0.5, 2, 1.5];

/** The shape of a frame, as the registers give it now. A word is the data and its parity bit. */
export class FrameFormat {
  constructor(private readonly r: UsartRegisters) {}

  /** A divider below 1 is not allowed, and counts as 1. */
  get bitTicks(): number {
    const oversampling = this.r.CR1.OVER8 ? 8 : 16;
    return Math.max(1, this.r.BRR.DIV_MANTISSA) * oversampling + (this.r.BRR.DIV_FRACTION % oversampling);
  }

  get wordBits(): number {
    return this.r.CR1.M ? 9 : 8;
  }

  get dataBits(): number {
    return this.wordBits - this.r.CR1.PCE;
  }

  get frameTicks(): number {
    return Math.ceil((1 + this.wordBits + STOP_BITS[this.r.CR2.STOP]) * this.bitTicks);
  }

  wordOf(value: number): number {
    const { dataBits } = this;
    const data = value & lowBits(dataBits);
    if (!this.r.CR1.PCE) return data;
    let parity = this.r.CR1.PS;
    for (let rest = data; rest !== 0; rest >>>= 1) parity ^= rest & 1;
    return data | (parity << dataBits);
  }

  /** A start bit and the word. The line then rests high, which makes the stop bits. */
  burstOf(word: number, clock: Clock): Burst {
    const { bitTicks, wordBits } = this;
    return { start: clock.now(), cell: bitTicks, count: 1 + wordBits, levels: word << 1, rest: 1, clock: clock.name };
  }
}
