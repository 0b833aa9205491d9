export function hex(value: number, digits = 8): string {
  return `0x${hexDigits(value, digits)}`;
}

export function hexDigits(value: number, digits = 8): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, '0');
}

export function inCycles(cycles: number, write = grouped): string {
  return `${write(cycles)} ${cycles === 1 ? 'cycle' : 'cycles'}`;
}

/** A 32-bit word, typed in decimal (perhaps negative), or with 0x or 0b. */
export function parseWord(text: string): number | undefined {
  const digits = text.trim().replaceAll('_', '');
  if (!/^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(digits)) return undefined;
  const value = Number(digits);
  return value >= -(2 ** 31) && value < 2 ** 32 ? value >>> 0 : undefined;
}

type Units = readonly (readonly [size: number, name: string])[];

/** In the largest unit that the value reaches, with at most `digits` significant digits. */
function scaled(value: number, units: Units, digits: number): string {
  const rounded = (size: number) => Number((value / size).toPrecision(digits));
  const [size, name] = units.find(([size]) => Math.abs(rounded(size)) >= 1) ?? units.at(-1)!;
  // A binary unit's count can reach 1,023.
  const number = Math.abs(value / size) >= 10 ** digits ? Math.round(value / size) : rounded(size);
  return `${number} ${name}`.trimEnd();
}

// prettier-ignore
const units = {
  seconds: [[1, 's'], [1e-3, 'ms'], [1e-6, 'µs'], [1e-9, 'ns']],
  hertz: [[1e9, 'GHz'], [1e6, 'MHz'], [1e3, 'kHz'], [1, 'Hz']],
  bytes: [[2 ** 20, 'MB'], [2 ** 10, 'KB'], [1, 'B']],
  count: [[1e9, 'G'], [1e6, 'M'], [1e3, 'k'], [1, '']],
} satisfies Record<string, Units>;

export const duration = (seconds: number) => scaled(seconds, units.seconds, 3);
export const preciseDuration = (seconds: number) => scaled(seconds, units.seconds, 5);
export const frequency = (hz: number) => scaled(hz, units.hertz, 5);
export const byteSize = (bytes: number) => scaled(bytes, units.bytes, 3);

const grouping = new Intl.NumberFormat('en-US');
export const grouped = (value: number) => grouping.format(value);

/** Exact while it is short. */
export const count = (value: number) => (value < 1e6 ? grouped(value) : scaled(value, units.count, 4));

/** Six characters at most, for a narrow column. */
export const brief = (value: number) => (value < 1e4 ? grouped(value) : scaled(value, units.count, 3));

/** Only nothing is 0%. */
export function percentage(part: number, whole: number): string {
  if (part === 0) return '0%';
  const percent = (100 * part) / whole;
  return percent < 0.05 ? '<0.1%' : `${percent < 99.95 ? percent.toFixed(1) : 100}%`;
}

/** A clock reading. Its decimals are fixed, so that it does not jitter as it runs. */
export function elapsed(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(3)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toFixed(3)} ms` : `${(seconds * 1e6).toFixed(3)} µs`;
}

export function pace(rate: number): string {
  if (rate >= 0.095 || rate === 0) return `${rate.toFixed(rate < 10 ? 2 : 0)}× real time`;
  return `1/${grouped(Number((1 / rate).toPrecision(2)))} of real time`;
}
