import { bit, bits } from '../../../emulator/memory/registers';
import { drivePort, levelsOf } from '../../pins/port';
import { peripheral } from '../peripheral';

const OSCILLATOR_FUNCTION = 1;
const OSCILLATOR_HZ = [50_000_000, 24_576_000, 25_000_000];

/** The serial communication controller of the AN386 image. Pins 0 to 7 drive LEDs, and pins 8 to 15 read switches. */
export const mps2Scc = peripheral(
  {
    title: 'MPS2 serial communication controller',
    pins: 16,
    registers: {
      CFG0: { at: 0x00, fields: { REMAP: bit(0, 'unmodelled'), OTHERS: bits(31, 1, 'unmodelled') } },
      CFG1: { at: 0x04, fields: { LEDS: bits(7, 0, 'rw'), OTHERS: bits(31, 8, 'unmodelled') } },
      CFG3: { at: 0x0c, fields: { SWITCHES: bits(7, 0, 'ro') } },
      CFG4: { at: 0x10, reset: 2, fields: { REVISION: bits(3, 0, 'ro') } },
      CFGDATA_RTN: { at: 0xa0, fields: { DATA: bits(31, 0, 'ro') } },
      CFGDATA_OUT: { at: 0xa4, fields: { DATA: bits(31, 0, 'rw') } },
      CFGCTRL: {
        at: 0xa8,
        reset: 0x100000,
        fields: { DEVICE: bits(11, 0, 'rw'), FUNCTION: bits(25, 20, 'rw'), WRITE: bit(30, 'rw'), START: bit(31, 'wo') },
      },
      CFGSTAT: { at: 0xac, fields: { DONE: bit(0, 'ro'), ERROR: bit(1, 'ro') } },
      DLL: { at: 0x100, reset: 0xffff0001, fields: { LOCKED: bits(23, 0, 'ro'), MASK: bits(31, 24, 'rw') } },
      AID: { at: 0xff8, reset: 0x00200008, fields: { ID: bits(31, 0, 'ro') } },
      ID: { at: 0xffc, reset: 0x41043860, fields: { ID: bits(31, 0, 'ro') } },
    },
  },
  (r, { name, state, pins, derive, warn }) => {
    const [leds, switches] = [pins.slice(0, 8), pins.slice(8)];
    const oscillators = state.record(`${name}.oscillators`, { hz: [...OSCILLATOR_HZ] });
    r.CFG3.bind({ read: () => levelsOf(switches) });
    derive(() => drivePort(leds, r.CFG1.LEDS));
    r.CFGCTRL.onWrite(() => {
      const { START, WRITE, FUNCTION, DEVICE } = r.CFGCTRL;
      const known = FUNCTION === OSCILLATOR_FUNCTION && DEVICE < oscillators.hz.length;
      r.CFGCTRL.START = 0;
      r.CFGSTAT.DONE = START;
      r.CFGSTAT.ERROR = known ? 0 : START;
      if (!START || !known) return;
      if (WRITE) {
        oscillators.hz[DEVICE] = r.CFGDATA_OUT.DATA;
        warn('setting an oscillator is not modelled: the value reads back, but no clock changes');
      } else r.CFGDATA_RTN.DATA = oscillators.hz[DEVICE];
    });
  },
);
