import * as z from 'zod';
import { DEBUG_LEVELS, TRACE_LEVELS } from '../../emulator/options';
import { MOST_WAIT_STATES } from '../../emulator/timing/fetch-queue';
import { FITTING_KINDS } from '../board';
import { parsePin } from '../pins/pin-names';
import { parseHeaderRow } from './header-row';
import { hint } from './nearest';
import { parseAddress, parseFrequency, parseSize } from './quantities';
import { parseClock, parseDmaTargets, parseRoutes } from './wiring-words';

const MOST_ENTRIES = 1024;
/** And as many aliases of each. */
const MOST_MEMORIES = 64;
const MOST_HEADERS = 32;
const FASTEST_CLOCK = 2e9;

function shown(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a set of keys';
  return typeof value === 'string' ? `"${value.slice(0, 60)}"` : String(value);
}

const complaint = (wanted: string, input: unknown) =>
  input === undefined ? `is missing; it should be ${wanted}` : `should be ${wanted}, not ${shown(input)}`;

/** Every message follows the name of the value: "uart0.base should be...". */
export const expecting = (wanted: string) => ({ error: ({ input }: { input?: unknown }) => complaint(wanted, input) });

/** A value that people spell in several ways. */
export function spelled<T>(wanted: string, parse: (value: string | number) => T | undefined) {
  return z.union([z.string(), z.number()], expecting(wanted)).transform((input, context) => {
    const value = parse(input);
    if (value !== undefined) return value;
    context.issues.push({ code: 'custom', message: complaint(wanted, input), input });
    return z.NEVER;
  });
}

/** One of `choices`, in either letter case. */
export function oneOf<const Choices extends readonly string[]>(choices: Choices, wanted: string) {
  return z.preprocess(
    (value) => (typeof value === 'string' ? value.toLowerCase() : value),
    z.enum(choices, expecting(wanted)),
  );
}

export function keys<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key "${issue.keys[0]}"; ${hint(issue.keys[0], Object.keys(shape))}`
        : complaint('a set of keys', issue.input),
  });
}

function list<Item extends z.ZodType>(item: Item, most = MOST_ENTRIES) {
  return z.array(item, expecting('a list')).max(most, `may have ${most} entries at most`);
}

function between(low: number, high: number) {
  return z
    .number(expecting(`a number from ${low} to ${high}`))
    .min(low)
    .max(high);
}

function whole(low: number, high: number) {
  return z
    .int(expecting(`a whole number from ${low} to ${high}`))
    .min(low)
    .max(high);
}

function within(value: number | undefined, low: number, high: number): number | undefined {
  return value !== undefined && value >= low && value <= high ? value : undefined;
}

function parseIrq(value: string | number): number | 'nmi' | undefined {
  if (typeof value === 'string') return value.toLowerCase() === 'nmi' ? 'nmi' : undefined;
  return Number.isInteger(value) && value >= 0 ? value : undefined;
}

/** A board file, after merging. It is built on demand, to keep start-up short. */
export function boardSchema() {
  const text = z.string(expecting('text'));
  const identifier = z.string(expecting('a name of letters, digits, _ and -')).regex(/^[A-Za-z_][\w-]*$/);
  const flag = z.boolean(expecting('true or false'));
  const color = z.string(expecting('a colour such as green or "#14532d"')).regex(/^([a-z]+|#[\da-f]{3,8})$/i);
  const address = spelled('a 32-bit address such as 0x20000000', parseAddress);
  const size = spelled('a size such as 64K', (value) => within(parseSize(value), 1, 2 ** 32));
  const frequency = spelled('a frequency from 1Hz to 2GHz, such as 48MHz', (value) =>
    within(parseFrequency(value), 1, FASTEST_CLOCK),
  );
  const pin = spelled('a pin such as gpio0.5 or PD12', (value) => parsePin(String(value)));
  const byName = <Item extends z.ZodType>(item: Item) =>
    z.record(z.string(), item, expecting('a set of keys')).default({});
  const point = z.tuple([between(0, 10000), between(0, 10000)], expecting('a pair such as [120, 40]'));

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
  const part = z.discriminatedUnion('type', parts, {
    error({ input }) {
      if (typeof input !== 'object' || input === null || Array.isArray(input)) return complaint('a set of keys', input);
      const type = 'type' in input ? input.type : undefined;
      if (typeof type === 'string') return `${shown(type)} is not a type of part; ${hint(type, partTypes)}`;
      return complaint(`one of ${partTypes.join(', ')}`, type);
    },
  });

  return keys({
    format: z.literal(1, expecting('1')),
    name: text.min(1),
    description: text.default(''),
    extends: text.optional(),
    svd: text.min(1).optional(),
    core: keys({
      clock: frequency,
      irqs: whole(1, 240).default(240),
      priorityBits: whole(3, 8).default(8),
      fpu: flag.default(true),
      mpu: flag.default(true),
      bitBand: flag.default(true),
      wic: flag.default(true),
      bigEndian: flag.default(false),
      debug: oneOf(DEBUG_LEVELS, 'none, minimum, full-without-data-matching or full').default('full'),
      trace: oneOf(TRACE_LEVELS, 'none, itm or etm').default('etm'),
      sysTickReference: frequency.optional(),
      sysTickCalibration: spelled('a 32-bit value such as 0x4000493E', parseAddress).optional(),
    }),
    memory: list(
      keys({
        name: identifier,
        kind: oneOf(['flash', 'ram'], 'flash or ram'),
        base: address,
        size,
        aliases: list(address, MOST_MEMORIES).default([]),
        waitStates: whole(0, MOST_WAIT_STATES).optional(),
        coreCoupled: flag.optional(),
      }),
      MOST_MEMORIES,
    ).min(1, 'needs at least one entry'),
    peripherals: list(
      keys({
        name: identifier,
        model: text,
        base: address,
        irqs: list(spelled('an IRQ number or nmi', parseIrq)).default([]),
        outputs: list(pin).default([]),
        clock: spelled('a bus and its gate, such as APB1.17', parseClock).optional(),
        resetBit: whole(0, 31).optional(),
        pins: byName(spelled('pins such as AF7 PA2 PD5', parseRoutes)),
        inputs: byName(z.string(expecting('a signal such as TIM2.TRGO')).regex(/^[\w-]+\.\w+$/)),
        dma: byName(spelled('streams and channels such as DMA1.S5.C4', parseDmaTargets)),
        options: byName(
          spelled('a whole number or a frequency', (value) => parseAddress(value) ?? parseFrequency(value)),
        ),
      }),
    ).default([]),
    unmodelled: list(keys({ name: text, base: address, size })).default([]),
    console: text.optional(),
    parts: list(part).default([]),
    wires: list(
      keys({
        name: text.min(1),
        pins: list(pin).min(1, 'needs at least one pin'),
        pull: oneOf(['up', 'down'], 'up or down').optional(),
      }),
    ).default([]),
    drawing: keys({
      size: point.optional(),
      color: color.default('#14532d'),
      chip: point.optional(),
      chipPins: whole(12, 44).default(16),
      marking: text.optional(),
      ink: color.default('#f2f4ee'),
      surfaceMount: flag.default(false),
      headers: list(
        keys({
          name: text.min(1),
          at: point,
          rows: z
            .array(spelled('up to 64 pins, such as GND PA5 D12=PA6', parseHeaderRow), expecting('one or two rows'))
            .min(1)
            .max(2),
          socket: flag.default(false),
          labels: oneOf(['above', 'below'], 'above or below').default('below'),
        }),
      )
        .max(MOST_HEADERS, `may have ${MOST_HEADERS} entries at most`)
        .default([]),
      fittings: list(
        keys({
          kind: oneOf(FITTING_KINDS, `one of ${FITTING_KINDS.join(', ')}`),
          at: point,
          size: point.optional(),
        }),
      ).optional(),
      labels: list(keys({ text, at: point, size: between(4, 100).optional() })).default([]),
    }).prefault({}),
  });
}

export type BoardFile = z.output<ReturnType<typeof boardSchema>>;
