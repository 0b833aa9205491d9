import type { Counters } from '../../main/protocol/profile';

export interface Cause {
  /** Its colour is the theme's `--cause-KEY`. */
  key: string;
  label: string;
  explanation: string;
  cycles(spent: Counters): number;
}

/** Every cycle has exactly one of these causes. Bottom of the stack first. */
export const causes: Cause[] = [
  {
    key: 'first',
    label: 'First cycle',
    explanation: 'The one cycle that each instruction takes, unless it is folded into another',
    cycles: ({ instructions, folded }) => instructions - folded,
  },
  {
    key: 'cpi',
    label: 'Multi-cycle',
    explanation: 'Further cycles of branches, divides, floating point and fetches (DWT_CPICNT)',
    cycles: ({ cpi }) => cpi,
  },
  {
    key: 'lsu',
    label: 'Load/store',
    explanation: 'Further cycles of loads and stores (DWT_LSUCNT)',
    cycles: ({ lsu }) => lsu,
  },
  {
    key: 'exception',
    label: 'Exception',
    explanation: 'Entering and leaving handlers (DWT_EXCCNT)',
    cycles: ({ exception }) => exception,
  },
  { key: 'sleep', label: 'Sleep', explanation: 'Waiting in WFI or WFE (DWT_SLEEPCNT)', cycles: ({ sleep }) => sleep },
];

export const causesWithout = (hiddenKeys: string[]) => causes.filter(({ key }) => !hiddenKeys.includes(key));

/** Of the causes that add to an instruction's one cycle. */
export function costliestStall(spent: Counters): Cause {
  return causesWithout(['first', 'sleep']).reduce((most, each) =>
    each.cycles(spent) > most.cycles(spent) ? each : most,
  );
}

/** The percentage of cycles awake. */
export const loadOf = ({ cycles, sleep }: Counters) => (cycles > 0 ? (100 * (cycles - sleep)) / cycles : 0);

/** For a CSV file. */
export const causeColumns: Record<string, (spent: Counters) => number> = {
  ...Object.fromEntries(causes.map(({ key, cycles }) => [`${key}_cycles`, cycles])),
  folded_instructions: ({ folded }) => folded,
};

/** The percentage of `spent` that each of `shown` takes, of their sum. */
export function sharesOf(spent: Counters, shown: Cause[]): number[] {
  const cycles = shown.map((cause) => cause.cycles(spent));
  const total = cycles.reduce((sum, each) => sum + each, 0);
  return cycles.map((each) => (total > 0 ? (100 * each) / total : 0));
}
