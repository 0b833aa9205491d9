import type { Core } from '../../core/core';
import { bit, bits, type FieldAccess, type Registers } from '../../memory/registers';
import { componentIds } from '../component-ids';

/** NOTRCPKT, NOEXTTRIG, NOCYCCNT and NOPRFCNT. */
const WITHOUT_TRACE = 0x0f00_0000;
const LINKS_TWO = 1 << 9;

const accessIf = (present: boolean): FieldAccess => (present ? 'rw' : 'ro');

export const comparatorCount = ({ debug }: Core['options']): number => (debug === 'minimum' ? 1 : 4);

/** Only the first comparator matches the cycle count, and only the second a data value. */
function comparator(index: number, { debug, trace }: Core['options']) {
  const at = 0x20 + 16 * index;
  const matchesData = index === 1 && debug === 'full';
  const [ifTrace, ifData] = [accessIf(trace !== 'none'), accessIf(matchesData)];
  return {
    COMP: { at, fields: { COMP: bits(31, 0, 'rw') } },
    MASK: { at: at + 4, fields: { MASK: bits(3, 0, 'rw') } },
    FUNCTION: {
      at: at + 8,
      reset: matchesData ? LINKS_TWO : 0,
      fields: {
        FUNCTION: bits(3, 0, 'rw'),
        EMITRANGE: bit(5, ifTrace),
        CYCMATCH: bit(7, index === 0 ? ifTrace : 'ro'),
        DATAVMATCH: bit(8, ifData),
        LNK1ENA: bit(9, 'ro'),
        DATAVSIZE: bits(11, 10, ifData),
        DATAVADDR0: bits(15, 12, ifData),
        DATAVADDR1: bits(19, 16, ifData),
        MATCHED: bit(24, 'ro'),
      },
    },
  };
}

type ComparatorLayout = ReturnType<typeof comparator>;
export type Comparator = Registers<ComparatorLayout>;
type Numbered = { [Name in keyof ComparatorLayout as `${Name}${number}`]: ComparatorLayout[Name] };

export function dwtLayout(options: Core['options']) {
  const ifTrace = accessIf(options.trace !== 'none');
  const counter = (at: number, width: number) => ({ at, fields: { COUNT: bits(width - 1, 0, ifTrace) } });
  const comparators = Array.from({ length: comparatorCount(options) }, (_, index) =>
    Object.entries(comparator(index, options)).map(([name, declaration]) => [`${name}${index}`, declaration]),
  );
  const fixed = {
    CTRL: {
      at: 0x00,
      reset: (comparators.length << 28) | (options.trace === 'none' ? WITHOUT_TRACE : 0),
      fields: {
        CYCCNTENA: bit(0, ifTrace),
        POSTPRESET: bits(4, 1, ifTrace),
        POSTINIT: bits(8, 5, ifTrace),
        CYCTAP: bit(9, ifTrace),
        SYNCTAP: bits(11, 10, ifTrace),
        PCSAMPLENA: bit(12, ifTrace),
        EXCTRCENA: bit(16, ifTrace),
        CPIEVTENA: bit(17, ifTrace),
        EXCEVTENA: bit(18, ifTrace),
        SLEEPEVTENA: bit(19, ifTrace),
        LSUEVTENA: bit(20, ifTrace),
        FOLDEVTENA: bit(21, ifTrace),
        CYCEVTENA: bit(22, ifTrace),
        NUMCOMP: bits(31, 28, 'ro'),
      },
    },
    CYCCNT: counter(0x04, 32),
    CPICNT: counter(0x08, 8),
    EXCCNT: counter(0x0c, 8),
    SLEEPCNT: counter(0x10, 8),
    LSUCNT: counter(0x14, 8),
    FOLDCNT: counter(0x18, 8),
    PCSR: { at: 0x1c, fields: { EIASAMPLE: bits(31, 0, 'ro') } },
    ...componentIds('DWT'),
  };
  return Object.assign(fixed, Object.fromEntries(comparators.flat()) as Numbered);
}

export type DwtRegisters = Registers<ReturnType<typeof dwtLayout>>;

/** The discriminators of the DWT's packets (ARMv7-M ARM, D4.3). The last three are of comparator 0, and go up by 2. */
export const Packet = { counterWrap: 0, exception: 1, pcSample: 2, dataPc: 8, dataOffset: 9, dataValue: 16 } as const;
