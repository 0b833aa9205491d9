import * as z from 'zod';
import { DEBUG_LEVELS, TRACE_LEVELS } from '../../emulator/options';
import { MOST_WAIT_STATES } from '../../emulator/timing/fetch-queue';
import { FITTING_KINDS } from '../board';
import { parseHeaderRow } from './header-row';
import { commonValues, partSchema } from './part-schema';
import { parseAddress, parseFrequency, parseSize } from './quantities';
import { between, expecting, keys, oneOf, spelled, whole, within } from './schema-words';
import { parseClock, parseDmaTargets, parseRoutes } from './wiring-words';

const MOST_ENTRIES = 1024;
/** And as many aliases of each. */
const MOST_MEMORIES = 64;
const MOST_HEADERS = 32;
const FASTEST_CLOCK = 2e9;

function list<Item extends z.ZodType>(item: Item, most = MOST_ENTRIES) {
  return z.array(item, expecting('a list')).max(most, `may have ${most} entries at most`);
}

function parseIrq(value: string | number): number | 'nmi' | undefined {
  if (typeof value === 'string') return value.toLowerCase() === 'nmi' ? 'nmi' : undefined;
  return Number.isInteger(value) && value >= 0 ? value : undefined;
}

/** A board file, after merging. It is built on demand, to keep start-up short. */
export function boardSchema() {
  const { text, flag, color, pin, point } = commonValues();
  const identifier = z.string(expecting('a name of letters, digits, _ and -')).regex(/^[A-Za-z_][\w-]*$/);
  const address = spelled('a 32-bit address such as 0x20000000', parseAddress);
  const size = spelled('a size such as 64K', (value) => within(parseSize(value), 1, 2 ** 32));
  const frequency = spelled('a frequency from 1Hz to 2GHz, such as 48MHz', (value) =>
    within(parseFrequency(value), 1, FASTEST_CLOCK),
  );
  const byName = <Item extends z.ZodType>(item: Item) =>
    z.record(z.string(), item, expecting('a set of keys')).default({});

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
    parts: list(partSchema()).default([]),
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
