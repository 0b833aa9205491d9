import type { Clock } from '../../emulator/time/clock';
import type { Pin } from '../pins/pin';
import type { Part } from './part';

export function led(pin: Pin, activeLow: boolean, coreClock: Clock): Part {
  pin.drive('pull', activeLow ? 1 : undefined);
  return {
    watch() {
      let previous = { cycle: coreClock.now(), high: pin.highCycles };
      return () => {
        const present = { cycle: coreClock.now(), high: pin.highCycles };
        const duty = (present.high - previous.high) / (present.cycle - previous.cycle);
        // With no time between the looks, or a restore, there is no duty cycle to speak of.
        const high = present.cycle > previous.cycle && duty >= 0 && duty <= 1 ? duty : pin.averageLevel;
        previous = present;
        return { type: 'led', brightness: activeLow ? 1 - high : high };
      };
    },
  };
}
