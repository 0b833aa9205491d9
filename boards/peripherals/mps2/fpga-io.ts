import { bits, type Register } from '../../../emulator/memory/registers';
import type { Clock } from '../../../emulator/time/clock';
import { drivePort, levelsOf } from '../../pins/port';
import { peripheral } from '../peripheral';

const word = (at: number, about: string) => ({ at, about, fields: { COUNT: bits(31, 0, 'rw') } });

/** Pins 0 and 1 drive the user LEDs, and pins 2 and 3 read the buttons. */
export const mps2FpgaIo = peripheral(
  {
    title: 'MPS2 FPGA I/O',
    pins: 4,
    registers: {
      LED: { at: 0x00, fields: { LEDS: bits(1, 0, 'rw') } },
      BUTTON: { at: 0x08, fields: { BUTTONS: bits(1, 0, 'ro') } },
      CLK1HZ: word(0x10, 'Counts seconds'),
      CLK100HZ: word(0x14, 'Counts hundredths of a second'),
      COUNTER: word(0x18, 'Counts the reloads of PSCNTR'),
      PRESCALE: word(0x1c, 'What PSCNTR reloads'),
      PSCNTR: word(0x20, 'Counts cycles down'),
      MISC: { at: 0x4c, about: 'LCD and shield control', fields: { LINES: bits(9, 0, 'unmodelled') } },
    },
  },
  (r, { name, state, clock, createClock, pins, derive }) => {
    const [leds, buttons] = [pins.slice(0, 2), pins.slice(2)];
    r.BUTTON.bind({ read: () => levelsOf(buttons) });
    derive(() => drivePort(leds, r.LED.LEDS));

    // The register's own storage keeps its distance from the clock's count.
    const countTicks = (register: Register, source: Clock) => {
      const write = (value: number) => (register.value = value - source.now());
      register.bind({ read: () => (register.value + source.now()) >>> 0, write });
      state.onReset(() => write(0));
    };
    countTicks(r.CLK1HZ, createClock('1Hz', 1));
    countTicks(r.CLK100HZ, createClock('100Hz', 100));

    // COUNTER and PSCNTR store the values that they had at this tick.
    const reference = state.record(`${name}.reference`, { tick: 0 });
    state.onReset(() => (reference.tick = clock.now()));
    const present = () => {
      const sinceReload = clock.now() - reference.tick - r.PSCNTR.value - 1;
      if (sinceReload < 0) return { counter: r.COUNTER.value, prescaler: -sinceReload - 1 };
      const period = r.PRESCALE.value + 1;
      const counter = (r.COUNTER.value + 1 + Math.floor(sinceReload / period)) >>> 0;
      return { counter, prescaler: r.PRESCALE.value - (sinceReload % period) };
    };
    const settleThenSet = (register: Register) => (value: number) => {
      ({ counter: r.COUNTER.value, prescaler: r.PSCNTR.value } = present());
      reference.tick = clock.now();
      register.value = value;
    };
    r.COUNTER.bind({ read: () => present().counter, write: settleThenSet(r.COUNTER) });
    r.PSCNTR.bind({ read: () => present().prescaler, write: settleThenSet(r.PSCNTR) });
    r.PRESCALE.bind({ write: settleThenSet(r.PRESCALE) });
  },
);
