import { bit, bits, type FieldAccess, type RegisterLayout, type Registers } from '../../../emulator/memory/registers';
import { flags } from './fields';

export const STREAMS = 8;

/** A stream's events, as they lie within its group of bits in LISR or HISR. */
export const DmaFlag = { FEIF: 1 << 0, DMEIF: 1 << 2, TEIF: 1 << 3, HTIF: 1 << 4, TCIF: 1 << 5 } as const;

export function flagShift(stream: number): number {
  return 6 * (stream & 1) + 8 * (stream & 2);
}

function flagFields(prefix: string, firstStream: number, access: FieldAccess) {
  const fieldsOf = (stream: number) =>
    Object.entries(DmaFlag).map(
      ([name, mask]) => [`${prefix}${name}${stream}`, bit(flagShift(stream) + Math.log2(mask), access)] as const,
    );
  return Object.fromEntries([0, 1, 2, 3].flatMap((index) => fieldsOf(firstStream + index)));
}

const STREAM_LAYOUT = {
  CR: {
    at: 0x00,
    fields: {
      ...flags('rw', { EN: 0, DMEIE: 1, TEIE: 2, HTIE: 3, TCIE: 4 }),
      PFCTRL: bit(5, 'unmodelled'),
      DIR: bits(7, 6, 'rw', 'To memory, to the peripheral, or memory to memory'),
      ...flags('rw', { CIRC: 8, PINC: 9, MINC: 10 }),
      PSIZE: bits(12, 11, 'rw'),
      MSIZE: bits(14, 13, 'rw'),
      PINCOS: bit(15, 'rw'),
      PL: bits(17, 16, 'rw', 'Priority'),
      ...flags('rw', { DBM: 18, CT: 19 }),
      PBURST: bits(22, 21, 'rw'),
      MBURST: bits(24, 23, 'rw'),
      CHSEL: bits(27, 25, 'rw'),
    },
  },
  NDTR: { at: 0x04, about: 'Items left', fields: { NDT: bits(15, 0, 'rw') } },
  PAR: { at: 0x08, fields: { PA: bits(31, 0, 'rw') } },
  M0AR: { at: 0x0c, fields: { M0A: bits(31, 0, 'rw') } },
  M1AR: { at: 0x10, fields: { M1A: bits(31, 0, 'rw') } },
  FCR: {
    at: 0x14,
    reset: 0x21,
    fields: { FTH: bits(1, 0, 'rw'), DMDIS: bit(2, 'rw'), FS: bits(5, 3, 'ro'), FEIE: bit(7, 'rw') },
  },
};

export type StreamRegisters = Registers<typeof STREAM_LAYOUT>;

const streamLayout = (stream: number) =>
  Object.entries(STREAM_LAYOUT).map(
    ([name, register]) => [`S${stream}${name}`, { ...register, at: 0x10 + 0x18 * stream + register.at }] as const,
  );

export const DMA_LAYOUT: RegisterLayout = {
  LISR: { at: 0x0, fields: flagFields('', 0, 'ro') },
  HISR: { at: 0x4, fields: flagFields('', 4, 'ro') },
  LIFCR: { at: 0x8, about: 'Clears bits of LISR', fields: flagFields('C', 0, 'wo') },
  HIFCR: { at: 0xc, about: 'Clears bits of HISR', fields: flagFields('C', 4, 'wo') },
  ...Object.fromEntries(Array.from({ length: STREAMS }, (_, stream) => streamLayout(stream)).flat()),
};

export function streamRegisters(all: Registers<RegisterLayout>, stream: number): StreamRegisters {
  const own = Object.keys(STREAM_LAYOUT).map((name) => [name, all[`S${stream}${name}`]]);
  return Object.fromEntries(own) as StreamRegisters;
}
