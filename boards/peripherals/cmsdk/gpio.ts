import { type AccessSize, type Device, sizeMask } from '../../../emulator/memory/device';
import { bits } from '../../../emulator/memory/registers';
import { drivePort, levelsOf } from '../../pins/port';
import { peripheral } from '../peripheral';
import { identification } from './identification';

const PINS = 16;
const MASKED_LOW = 0x400;
const MASKED_HIGH = 0x800;
const MASKED_END = 0xc00;

const setter = (at: number, about: string) => ({ at, about, fields: { PINS: bits(15, 0, 'w1s') } });
const clearer = (at: number) => ({ at, fields: { PINS: bits(15, 0, 'w1c') } });

/** In the two masked-access windows, bits 9:2 of the address choose the pins that an access touches. */
function maskAt(offset: number): number | undefined {
  if (offset < MASKED_LOW || offset >= MASKED_END) return undefined;
  return ((offset >>> 2) & 0xff) << (offset < MASKED_HIGH ? 0 : 8);
}

export const cmsdkGpio = peripheral(
  {
    title: 'CMSDK AHB GPIO',
    irqs: ['combined', ...Array.from({ length: PINS }, (_, pin) => `pin ${pin}`)],
    pins: PINS,
    registers: {
      DATA: { at: 0x00, about: 'Reads the pins; writes DATAOUT', fields: { PINS: bits(15, 0, 'rw') } },
      DATAOUT: { at: 0x04, fields: { PINS: bits(15, 0, 'rw') } },
      OUTENSET: setter(0x10, '1 is an output'),
      OUTENCLR: clearer(0x14),
      ALTFUNCSET: setter(0x18, '1 takes the pin from the port'),
      ALTFUNCCLR: clearer(0x1c),
      INTENSET: setter(0x20, '1 enables the interrupt'),
      INTENCLR: clearer(0x24),
      INTTYPESET: setter(0x28, '1 is an edge, 0 a level'),
      INTTYPECLR: clearer(0x2c),
      INTPOLSET: setter(0x30, '1 is high or rising'),
      INTPOLCLR: clearer(0x34),
      INTSTATUS: clearer(0x38),
      ...identification(0x820),
    },
    buffers: {
      MASKLOWBYTE: { at: MASKED_LOW, count: 256, elementSize: 4 },
      MASKHIGHBYTE: { at: MASKED_HIGH, count: 256, elementSize: 4 },
    },
  },
  (r, { name, state, pins, irqs, block, derive }) => {
    const seen = state.record(`${name}.seen`, { levels: 0 });
    const output = (value: number, mask: number) => (r.DATAOUT.PINS = (r.DATAOUT.PINS & ~mask) | (value & mask));
    r.DATA.bind({ read: () => levelsOf(pins) });
    r.DATA.onWrite(output);
    for (const setting of ['OUTEN', 'ALTFUNC', 'INTEN', 'INTTYPE', 'INTPOL'] as const) {
      const set = r[`${setting}SET`];
      r[`${setting}CLR`].bind({ read: () => set.value, write: (value) => (set.value = value) });
    }

    const sense = () => {
      const levels = levelsOf(pins);
      const matching = ~(levels ^ r.INTPOLSET.PINS);
      r.INTSTATUS.PINS |= r.INTENSET.PINS & matching & (~r.INTTYPESET.PINS | (levels ^ seen.levels));
      seen.levels = levels;
      const status = r.INTSTATUS.PINS;
      irqs.forEach((line, index) => line(index === 0 ? status !== 0 : ((status >>> (index - 1)) & 1) === 1));
    };
    for (const pin of pins) pin.onChange(sense);
    const update = derive(() => {
      drivePort(pins, r.DATAOUT.PINS, r.OUTENSET.PINS & ~r.ALTFUNCSET.PINS);
      sense();
    });

    const peek = (offset: number, size: AccessSize) => {
      const mask = maskAt(offset);
      if (mask === undefined) return block.peek(offset, size);
      return ((levelsOf(pins) & mask) >>> (8 * (offset & 3))) & sizeMask(size);
    };
    const device: Device = {
      peek,
      read: peek,
      write(offset, size, value) {
        const mask = maskAt(offset);
        if (mask === undefined) return block.write(offset, size, value);
        const shift = 8 * (offset & 3);
        output(value << shift, mask & (sizeMask(size) << shift));
        update();
        return true;
      },
    };
    return { device };
  },
);
