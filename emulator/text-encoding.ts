/** Any bytes are valid Windows-1252, so text in another 8-bit code page also comes back from it unchanged. */
export const TEXT_ENCODINGS = ['UTF-8', 'UTF-16 LE', 'UTF-16 BE', 'Windows-1252'] as const;
export type TextEncoding = (typeof TEXT_ENCODINGS)[number];

export interface DecodedText {
  /** Without the byte order mark. */
  text: string;
  encoding: TextEncoding;
  byteOrderMark: boolean;
}

const MARK = '\ufeff';

/** Bytes 0x80 to 0x9F, where it differs from Latin-1. Some versions of Node get these wrong. */
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const WINDOWS_UNITS = Uint16Array.from({ length: 256 }, (_, byte) =>
  byte >> 5 === 4 ? WINDOWS_EXTRAS.charCodeAt(byte - 0x80) : byte,
);
const WINDOWS_BYTES = new Map([...WINDOWS_UNITS].map((unit, byte) => [unit, byte]));

/** Unlike a `TextDecoder`, this keeps a lone surrogate. */
function fromUnits(count: number, unitAt: (index: number) => number): string {
  let text = '';
  for (let start = 0; start < count; start += 4096) {
    const units: number[] = [];
    for (let index = start; index < Math.min(count, start + 4096); index++) units.push(unitAt(index));
    text += String.fromCharCode(...units);
  }
  return text;
}

/** A first character in ASCII gives UTF-16 away even with no byte order mark. */
function decodeWithMark(bytes: Uint8Array): [text: string, encoding: TextEncoding] {
  const [first, second] = bytes;
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  if (bytes.length % 2 === 0 && (isBig || (first === 0xff && second === 0xfe) || second === 0)) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return [fromUnits(bytes.length / 2, (at) => view.getUint16(2 * at, !isBig)), isBig ? 'UTF-16 BE' : 'UTF-16 LE'];
  }
  try {
    return [new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes), 'UTF-8'];
  } catch {
    return [fromUnits(bytes.length, (at) => WINDOWS_UNITS[bytes[at]]), 'Windows-1252'];
  }
}

/** Tells the encoding from the content. `encodeText` of the result gives the same bytes, whatever they were. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const [text, encoding] = decodeWithMark(bytes);
  const byteOrderMark = text.startsWith(MARK);
  return { text: byteOrderMark ? text.slice(1) : text, encoding, byteOrderMark };
}

/** The index of the first character that the encoding has no bytes for, or −1. */
export function firstUnencodable(text: string, encoding: TextEncoding): number {
  if (encoding === 'UTF-8') return text.search(/\p{Surrogate}/u);
  if (encoding !== 'Windows-1252') return -1;
  for (let at = 0; at < text.length; at++) if (!WINDOWS_BYTES.has(text.charCodeAt(at))) return at;
  return -1;
}

/** The text must have passed `firstUnencodable`. */
export function encodeText({ text, encoding, byteOrderMark }: DecodedText): Uint8Array {
  const whole = byteOrderMark ? MARK + text : text;
  if (encoding === 'UTF-8') return new TextEncoder().encode(whole);
  if (encoding === 'Windows-1252') {
    return new Uint8Array(whole.length).map((_, at) => WINDOWS_BYTES.get(whole.charCodeAt(at)) ?? 0);
  }
  const view = new DataView(new ArrayBuffer(2 * whole.length));
  for (let at = 0; at < whole.length; at++) view.setUint16(2 * at, whole.charCodeAt(at), encoding === 'UTF-16 LE');
  return new Uint8Array(view.buffer);
}
