import { bit, bits, type Registers } from '../../memory/registers';
import { componentIds } from '../component-ids';
import { claimLayout, constant, lockLayout } from './management';

const event = (at: number, about: string) => ({
  at,
  about,
  fields: { RESOURCE_A: bits(6, 0, 'rw'), RESOURCE_B: bits(13, 7, 'rw'), FUNCTION: bits(16, 14, 'rw') },
});

export const SYNC_PERIOD_BYTES = 1024;

export const etmLayout = {
  CR: {
    at: 0x000,
    reset: 0x411,
    fields: {
      POWERDOWN: bit(0, 'rw'),
      PORTSIZE: bits(6, 4, 'unmodelled'),
      STALL: bit(7, 'rw', 'Hold the core while the FIFO has less room than FFLR'),
      BRANCHOUTPUT: bit(8, 'rw', 'Send the address of direct branches too'),
      DEBUGREQUEST: bit(9, 'rw', 'The trigger halts the core, or pends DebugMonitor'),
      PROGRAMMING: bit(10, 'rw'),
      ETMEN: bit(11, 'unmodelled'),
      PORTMODE2: bit(13, 'unmodelled'),
      PORTMODE: bits(17, 16, 'unmodelled'),
      PORTSIZE3: bit(21, 'unmodelled'),
      TIMESTAMPS: bit(28, 'rw'),
    },
  },
  CCR: constant(0x004, 0x8c80_2000),
  TRIGGER: event(0x008, 'The event that triggers, once'),
  SR: {
    at: 0x010,
    fields: { OVERFLOW: bit(0, 'ro'), PROGRAMMING: bit(1, 'ro'), STARTED: bit(2, 'rw'), TRIGGERED: bit(3, 'rw') },
  },
  SCR: constant(0x014, 0x0002_0d09),
  TEEVR: event(0x020, 'Instructions are traced while this event holds'),
  TECR1: { at: 0x024, fields: { STARTSTOP: bit(25, 'rw', 'Trace only between a start and a stop') } },
  FFLR: { at: 0x028, fields: { LEVEL: bits(7, 0, 'rw') } },
  CNTRLDVR1: { at: 0x140, fields: { RELOAD: bits(15, 0, 'rw') } },
  SYNCFR: constant(0x1e0, SYNC_PERIOD_BYTES),
  IDR: constant(0x1e4, 0x4114_f250),
  CCER: constant(0x1e8, 0x1854_1800),
  TESSEICR: {
    at: 0x1f0,
    about: "The DWT's comparators that start and stop the trace",
    fields: { START: bits(3, 0, 'rw'), STOP: bits(19, 16, 'rw') },
  },
  TSEVR: event(0x1f8, 'The event that asks for a timestamp'),
  TRACEIDR: { at: 0x200, fields: { ID: bits(6, 0, 'rw') } },
  IDR2: constant(0x208, 0),
  PDSR: constant(0x314, 1),
  ITCTRL: { at: 0xf00, fields: { ENABLE: bit(0, 'unmodelled') } },
  ...claimLayout,
  ...lockLayout,
  DEVID: constant(0xfc8, 0),
  DEVTYPE: constant(0xfcc, 0x13),
  ...componentIds('ETM'),
};

export type EtmRegisters = Registers<typeof etmLayout>;
