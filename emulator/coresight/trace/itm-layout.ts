import { bit, bits, type Registers } from '../../memory/registers';
import { componentIds } from '../component-ids';
import { lockLayout } from './management';

export const STIMULUS_PORTS = 32;

export const itmLayout = {
  TER: { at: 0xe00, about: 'Bit n enables stimulus port n', fields: { STIMENA: bits(31, 0, 'rw') } },
  TPR: { at: 0xe40, about: 'Bit n keeps eight ports for privileged code', fields: { PRIVMASK: bits(3, 0, 'rw') } },
  TCR: {
    at: 0xe80,
    fields: {
      ITMENA: bit(0, 'rw'),
      TSENA: bit(1, 'rw', 'Local timestamps'),
      SYNCENA: bit(2, 'rw', 'Synchronisation packets, at the rate that the DWT sets'),
      TXENA: bit(3, 'rw', "Forward the DWT's packets"),
      SWOENA: bit(4, 'rw', 'Local timestamps count SWO bits, not cycles'),
      TSPRESCALE: bits(9, 8, 'rw', 'Divide by 1, 4, 16 or 64'),
      GTSFREQ: bits(11, 10, 'rw', 'Global timestamps: none, each 128 or 8192 cycles, or after each packet'),
      TRACEBUSID: bits(22, 16, 'rw'),
      BUSY: bit(23, 'ro'),
    },
  },
  ...lockLayout,
  ...componentIds('ITM'),
};

export type ItmRegisters = Registers<typeof itmLayout>;
