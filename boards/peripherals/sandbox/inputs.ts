import { bits } from '../../../emulator/memory/registers';
import { levelsOf, steadyUntil } from '../../pins/port';
import { peripheral } from '../peripheral';

export const sandboxInputs = peripheral(
  {
    title: 'Four inputs',
    irqs: ['change'],
    pins: 4,
    registers: {
      IN: { at: 0x0, about: 'The levels', fields: { PINS: bits(3, 0, 'ro') } },
      RISE: { at: 0x4, about: 'Inputs whose change to 1 sets PENDING', fields: { PINS: bits(3, 0, 'rw') } },
      FALL: { at: 0x8, about: 'Inputs whose change to 0 sets PENDING', fields: { PINS: bits(3, 0, 'rw') } },
      PENDING: { at: 0xc, about: 'Changes seen; write 1 to clear', fields: { PINS: bits(3, 0, 'w1c') } },
    },
  },
  (r, { pins, irqs, derive }) => {
    r.IN.bind({ read: () => levelsOf(pins) });
    r.IN.holdsSteady(() => steadyUntil(pins));
    const update = derive(() => irqs[0](r.PENDING.PINS !== 0));
    pins.forEach((pin, index) =>
      pin.onChange(() => {
        r.PENDING.PINS |= (pin.level ? r.RISE : r.FALL).PINS & (1 << index);
        update();
      }),
    );
  },
);
