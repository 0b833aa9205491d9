import * as z from 'zod';
import { parsePin } from '../pins/pin-names';
import { hint } from './nearest';
import { parseSize } from './quantities';
import { between, complaint, expecting, keys, shown, spelled, whole, within } from './schema-words';

/** The kinds of value that a part has, and the rest of a board file too. */
export function commonValues() {
  const text = z.string(expecting('text'));
  const flag = z.boolean(expecting('true or false'));
  const color = z.string(expecting('a colour such as green or "#14532d"')).regex(/^([a-z]+|#[\da-f]{3,8})$/i);
  const pin = spelled('a pin such as gpio0.5 or PD12', (value) => parsePin(String(value)));
  const point = z.tuple([between(0, 10000), between(0, 10000)], expecting('a pair such as [120, 40]'));
  return { text, flag, color, pin, point };
}

/** An entry of a board file's `parts`. */
export function partSchema() {
  const { text, flag, color, pin, point } = commonValues();
  const placed = { name: text.min(1), at: point.optional(), label: text.optional() };
  const activeLow = flag.default(false);
  const onI2c = (usual: number) => ({ ...placed, scl: pin, sda: pin, address: whole(0x08, 0x77).default(usual) });
  const onSpi = { ...placed, sck: pin, mosi: pin, miso: pin.optional() };
  const powerOfTwo = (wanted: string, low: number, high: number) =>
    spelled(wanted, (value) =>
      Math.log2(parseSize(value) ?? NaN) % 1 === 0 ? within(parseSize(value), low, high) : undefined,
    );
  const parts = [
    keys({ type: z.literal('led'), ...placed, pin, color: color.default('red'), activeLow }),
    keys({ type: z.literal('button'), ...placed, pin, color: color.default('black'), activeLow }),
    keys({ type: z.literal('switch'), ...placed, pin, activeLow, on: flag.default(false) }),
    keys({ type: z.literal('potentiometer'), ...placed, pin, position: between(0, 1).default(0.5) }),
    keys({
      type: z.literal('seven-segment'),
      ...placed,
      pin,
      digits: whole(1, 4).default(1),
      color: color.default('red'),
    }),
    keys({ type: z.literal('display'), ...placed, source: text, scale: between(0.25, 8).default(2) }),
    keys({ type: z.literal('rgb-led'), ...placed, red: pin, green: pin, blue: pin, activeLow }),
    keys({
      type: z.literal('segment-display'),
      ...placed,
      segments: z.array(pin, expecting('a list of 7 or 8 pins')).min(7).max(8),
      commons: z.array(pin, expecting('a list of up to 4 pins')).max(4).default([]),
      activeLow,
      commonsActiveLow: flag.default(true),
      color: color.default('red'),
    }),
    keys({
      type: z.literal('servo'),
      ...placed,
      pin,
      minPulse: between(100, 1499).default(1000),
      maxPulse: between(1500, 3000).default(2000),
    }),
    keys({
      type: z.literal('ssd1306'),
      ...onI2c(0x3c),
      rows: z.literal([32, 64], expecting('32 or 64')).default(64),
      scale: between(0.25, 8).default(1.5),
    }),
    keys({
      type: z.literal('ili9341'),
      ...onSpi,
      cs: pin.optional(),
      dc: pin,
      reset: pin.optional(),
      scale: between(0.25, 8).default(1),
    }),
    keys({ type: z.literal('lm75'), ...onI2c(0x48), celsius: between(-55, 125).default(25), alert: pin.optional() }),
    keys({
      type: z.literal('eeprom'),
      ...onI2c(0x50),
      size: powerOfTwo('a power of two from 128 to 64K', 128, 65536).default(32768),
      pageSize: powerOfTwo('a power of two from 8 to 128', 8, 128).optional(),
    }),
    keys({ type: z.literal('lis3dsh'), ...onSpi, cs: pin, int1: pin.optional() }),
  ] as const;
  const partTypes = parts.map(({ shape }) => shape.type.value);
  return z.discriminatedUnion('type', parts, {
    error({ input }) {
      if (typeof input !== 'object' || input === null || Array.isArray(input)) return complaint('a set of keys', input);
      const type = 'type' in input ? input.type : undefined;
      if (typeof type === 'string') return `${shown(type)} is not a type of part; ${hint(type, partTypes)}`;
      return complaint(`one of ${partTypes.join(', ')}`, type);
    },
  });
}
