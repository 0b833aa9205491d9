import { littleEndian } from '../../../emulator/coresight/trace/source';
import type { PortContent, PortFormat } from '../../protocol/trace';
import type { TraceEntry, TraceLog } from './trace-log';

const textWrites = 16_384;
const plottedWrites = 1000;
const guessedFrom = 64;

const isText = (byte: number) => (byte >= 0x20 && byte < 0x7f) || [0x09, 0x0a, 0x0d, 0x1b].includes(byte);
const bytesOf = (entries: TraceEntry[]) => entries.flatMap(({ words: [value, size] }) => littleEndian(value, size));
const asFloat = (word: number) => new Float32Array(Uint32Array.of(word).buffer)[0];

/** Port 0 is text by convention. Elsewhere a word is taken for a float if it has an everyday exponent. */
function guessFormat(port: number, entries: TraceEntry[]): PortFormat {
  const bytes = bytesOf(entries);
  if (port === 0 || (bytes.every(isText) && bytes.includes(0x0a))) return 'text';
  const others = entries.map(({ words: [value] }) => value).filter((value) => value !== 0);
  const isEveryday = (word: number) => Math.abs(Math.log10(Math.abs(asFloat(word)))) < 12;
  if (others.length > 0 && others.every(isEveryday)) return 'float';
  return entries.every(({ words: [, size] }) => size === 4) ? 'signed' : 'unsigned';
}

function numberOf({ words: [value, size] }: TraceEntry, format: PortFormat): number {
  const unused = 32 - 8 * size;
  if (format === 'float') return asFloat(value);
  return format === 'signed' ? (value << unused) >> unused : value;
}

export function portContent(port: number, log: TraceLog, chosen: PortFormat | undefined): PortContent {
  const format = chosen ?? guessFormat(port, log.read(guessedFrom).entries);
  if (format === 'text') {
    // Firmware that sends text a word at a time pads the last one with zeros.
    const bytes = bytesOf(log.read(textWrites).entries).filter((byte) => byte !== 0);
    return { port, format, text: new TextDecoder().decode(Uint8Array.from(bytes)) };
  }
  const entries = log.read(plottedWrites).entries.filter((entry) => Number.isFinite(numberOf(entry, format)));
  const values = entries.map((entry) => numberOf(entry, format));
  return { port, format, seconds: entries.map(({ seconds }) => seconds), values };
}
