import { bit, type Register } from '../../../emulator/memory/registers';
import { steadyUntil } from '../../pins/port';
import { peripheral } from '../peripheral';
import { BLOCK_SIZE, flags, numbered } from './fields';

const PINS = 16;
const ALL_PINS = 0xffff;
const LOCK_KEY = 1 << 16;
const Mode = { input: 0, output: 1, alternate: 2, analog: 3 } as const;
/** By PUPDR. */
const PULLS = [undefined, 1, 0, undefined];

const RESET_BITS = flags('wo', Object.fromEntries(Array.from({ length: PINS }, (_, pin) => [`BR${pin}`, PINS + pin])));

/** Widens each bit of `pins` to a field of `width` bits. */
function spread(pins: number, width: number): number {
  let mask = 0;
  for (let pin = 0; pin < 32 / width; pin++) if ((pins >>> pin) & 1) mask |= (2 ** width - 1) << (width * pin);
  return mask;
}

const gpio = (reset: { MODER?: number; OSPEEDR?: number; PUPDR?: number }) =>
  peripheral(
    {
      title: 'General-purpose I/O port',
      size: BLOCK_SIZE,
      pins: PINS,
      registers: {
        MODER: {
          at: 0x00,
          reset: reset.MODER,
          about: 'Input, output, alternate or analogue',
          fields: numbered('MODER', PINS, 2, 'rw'),
        },
        OTYPER: { at: 0x04, about: '1 is open drain', fields: numbered('OT', PINS, 1, 'rw') },
        OSPEEDR: { at: 0x08, reset: reset.OSPEEDR, fields: numbered('OSPEEDR', PINS, 2, 'unmodelled') },
        PUPDR: { at: 0x0c, reset: reset.PUPDR, about: '1 pulls up, 2 down', fields: numbered('PUPDR', PINS, 2, 'rw') },
        IDR: { at: 0x10, fields: numbered('IDR', PINS, 1, 'ro') },
        ODR: { at: 0x14, fields: numbered('ODR', PINS, 1, 'rw') },
        BSRR: {
          at: 0x18,
          about: 'Sets and resets bits of ODR',
          fields: { ...numbered('BS', PINS, 1, 'wo'), ...RESET_BITS },
        },
        LCKR: { at: 0x1c, fields: { ...numbered('LCK', PINS, 1, 'rw'), LCKK: bit(16, 'ro') } },
        AFRL: { at: 0x20, fields: numbered('AFRL', 8, 4, 'rw') },
        AFRH: { at: 0x24, fields: numbered('AFRH', 8, 4, 'rw', 8) },
      },
    },
    (r, { name, state, pins }) => {
      const lock = state.record(`${name}.lock`, { writes: 0 });

      const apply = (index: number) => {
        const mode = (r.MODER.value >>> (2 * index)) & 3;
        const functions = index < 8 ? r.AFRL : r.AFRH;
        pins[index].configure(
          {
            openDrain: ((r.OTYPER.value >>> index) & 1) === 1,
            analog: mode === Mode.analog,
            selected: mode === Mode.alternate ? (functions.value >>> (4 * (index % 8))) & 15 : undefined,
          },
          mode === Mode.output ? (r.ODR.value >>> index) & 1 : undefined,
          mode === Mode.analog ? undefined : PULLS[(r.PUPDR.value >>> (2 * index)) & 3],
        );
      };
      const applyAll = () => pins.forEach((_, index) => apply(index));
      state.onReset(applyAll);

      const output = (levels: number) => {
        const changed = (levels ^ r.ODR.value) & ALL_PINS;
        r.ODR.value = levels & ALL_PINS;
        for (let index = 0; changed >>> index; index++) {
          const isOutput = ((r.MODER.value >>> (2 * index)) & 3) === Mode.output;
          if ((changed >>> index) & 1 && isOutput) pins[index].drive('port', (r.ODR.value >>> index) & 1);
        }
      };
      r.ODR.bind({ write: output });
      r.BSRR.bind({ write: (value) => output((r.ODR.value & ~(value >>> PINS)) | value) });
      r.IDR.bind({
        read: () => pins.reduce((all, pin, index) => (pin.pad.analog ? all : all | (pin.level << index)), 0),
      });
      r.IDR.holdsSteady(() => steadyUntil(pins));

      const lockable = (register: Register, width: number, firstPin = 0) =>
        register.bind({
          write(value) {
            const frozen = r.LCKR.LCKK ? spread((r.LCKR.value & ALL_PINS) >>> firstPin, width) : 0;
            register.value = (register.value & frozen) | (value & ~frozen);
            applyAll();
          },
        });
      lockable(r.OTYPER, 1);
      for (const register of [r.MODER, r.OSPEEDR, r.PUPDR]) lockable(register, 2);
      lockable(r.AFRL, 4);
      lockable(r.AFRH, 4, 8);

      // The key sequence: write LCKK as 1, 0 and 1, with the same pins each time, then read.
      r.LCKR.bind({ write: (value) => r.LCKR.LCKK || (r.LCKR.value = value) });
      r.LCKR.onWrite((written, _lanes, before) => {
        const key = (written & LOCK_KEY) !== 0;
        const follows = ((written ^ before) & ALL_PINS) === 0 && (key ? lock.writes === 2 : lock.writes === 1);
        lock.writes = follows ? lock.writes + 1 : Number(key);
      });
      r.LCKR.onRead(() => {
        if (lock.writes === 3) r.LCKR.LCKK = 1;
      });
    },
  );

export const stm32Gpio = gpio({});
/** Ports A and B start with the debug pins set up. */
export const stm32GpioA = gpio({ MODER: 0xa800_0000, OSPEEDR: 0x0c00_0000, PUPDR: 0x6400_0000 });
export const stm32GpioB = gpio({ MODER: 0x0000_0280, OSPEEDR: 0x0000_00c0, PUPDR: 0x0000_0100 });
