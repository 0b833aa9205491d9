import { bits } from '../../../emulator/memory/registers';
import type { Drive } from '../../pins/pin';
import { peripheral } from '../peripheral';

const duty = (channel: number) => ({
  at: 0x10 + 4 * channel,
  about: `Cycles of each period that channel ${channel} is high`,
  fields: { CYCLES: bits(15, 0, 'rw') },
});

export const sandboxPwm = peripheral(
  {
    title: 'Eight-channel PWM',
    outputs: 8,
    registers: {
      ENABLE: { at: 0x0, about: 'Channels that take their pin over', fields: { CHANNELS: bits(7, 0, 'rw') } },
      PERIOD: { at: 0x4, reset: 1000, about: 'Cycles in a period', fields: { CYCLES: bits(15, 0, 'rw') } },
      DUTY0: duty(0),
      DUTY1: duty(1),
      DUTY2: duty(2),
      DUTY3: duty(3),
      DUTY4: duty(4),
      DUTY5: duty(5),
      DUTY6: duty(6),
      DUTY7: duty(7),
    },
  },
  (r, { name, state, clock, outputs, derive }) => {
    const duties = [r.DUTY0, r.DUTY1, r.DUTY2, r.DUTY3, r.DUTY4, r.DUTY5, r.DUTY6, r.DUTY7];
    const counter = state.record(`${name}.counter`, { start: 0 });
    const restart = () => (counter.start = clock.now());
    state.onReset(restart);
    r.PERIOD.onWrite(restart);
    const driveOf = (channel: number): Drive => {
      const period = r.PERIOD.CYCLES;
      if (((r.ENABLE.CHANNELS >>> channel) & 1) === 0) return undefined;
      return period === 0 ? 0 : { start: counter.start, period, width: Math.min(duties[channel].CYCLES, period) };
    };
    derive(() => outputs.forEach((pin, channel) => pin.drive('alternate', driveOf(channel))));
  },
);
