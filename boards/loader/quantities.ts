const SIZE_UNITS = { '': 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };
const DECIMAL_UNITS = { '': 1, k: 1e3, m: 1e6, g: 1e9 };
const LONGEST_SPELLING = 64;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;

/** In lower case, and without what people put between groups of digits. One comma could be a decimal point, so it stays. */
function plain(text: string): string {
  if (text.length > LONGEST_SPELLING) return '';
  return text
    .trim()
    .toLowerCase()
    .replace(/(?<=[\da-fx])[_'](?=[\da-f])/g, '')
    .replace(/^0x[\da-f]{1,4}\s[\da-f]{4}$|^\d{1,3}(?:\s\d{3})+(?!\d)|^\d{1,3}(?:,\d{3}){2,}(?!\d)/, (digits) =>
      digits.replace(/[\s,]/g, ''),
    );
}

function parse(value: unknown, unitPattern: RegExp, units: Record<string, number>): number | undefined {
  if (typeof value === 'number') return Number.isSafeInteger(value) && value >= 0 ? value : undefined;
  if (typeof value !== 'string') return undefined;
  // A constant that is copied from C may end in U or UL.
  const text = plain(value).replace(/(?<=^(?:0x[\da-f]+|\d+))ul{0,2}$/, '');
  const hexadecimal = /^(?:0x([\da-f]+)|(\d[\da-f]*)h)$/.exec(text);
  if (hexadecimal) return parse(parseInt(hexadecimal[1] ?? hexadecimal[2], 16), unitPattern, units);
  // With a leading zero, it is more likely hexadecimal that lacks its 0x.
  if (/^0\d+$/.test(text) && Number(text) > 0) return undefined;
  const [, digits, suffix] = new RegExp(String.raw`^(${NUMBER})\s*([a-z]*)$`).exec(text) ?? [];
  const unit = digits === undefined ? null : unitPattern.exec(suffix);
  if (unit === null) return undefined;
  const scaled = Number(digits) * units[unit[1] ?? ''];
  // 32.768 kHz is whole, though its product in floating point need not be.
  return Math.abs(scaled - Math.round(scaled)) < 1e-6 ? parse(Math.round(scaled), unitPattern, units) : undefined;
}

/** Bytes, from `4096`, `0x1000`, `4K`, `4 KiB`, `4kB` or `1.5M`. K is always 1024. */
export function parseSize(value: unknown): number | undefined {
  return parse(value, /^(?:([kmg])i?)?(?:b|bytes?)?$/, SIZE_UNITS);
}

/** Hertz, from `16000000`, `16MHz`, `16 M` or `32.768 kHz`. */
export function parseFrequency(value: unknown): number | undefined {
  return parse(value, /^([kmg])?(?:hz)?$/, DECIMAL_UNITS);
}

/** From `5000000`, `5e6`, `5M` or `5,000,000 cycles`. */
export function parseCycleCount(value: unknown): number | undefined {
  return parse(typeof value === 'string' ? value.replace(/cycles?\s*$/i, '') : value, /^([kmg])?$/, DECIMAL_UNITS);
}

/** From `0x08000000`, `0x0800_0000`, `0x0800 0000`, `08000000h` or decimal. */
export function parseAddress(value: unknown): number | undefined {
  const address = parse(value, /^$/, { '': 1 });
  return address !== undefined && address < 2 ** 32 ? address : undefined;
}

const UNITS_PER_SECOND: [spelling: RegExp, count: number][] = [
  [/^(ns(ecs?)?|nanoseconds?)$/, 1e9],
  // The micro sign, and the Greek letter.
  [/^([u\u00b5\u03bc]s(ecs?)?|microseconds?)$/, 1e6],
  [/^(ms(ecs?)?|milliseconds?)$/, 1e3],
  [/^(s|secs?|seconds?)$/, 1],
  [/^min(ute)?s?$/, 1 / 60],
  [/^(h|hours?)$/, 1 / 3600],
];

/** Seconds, from `250ms`, `1.5 s`, `2 seconds` or `2e3us`. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit = ''] = new RegExp(String.raw`^(${NUMBER})\s*(.*)$`).exec(plain(text)) ?? [];
  const seconds = Number(amount) / (UNITS_PER_SECOND.find(([spelling]) => spelling.test(unit))?.[1] ?? NaN);
  return Number.isFinite(seconds) ? seconds : undefined;
}
