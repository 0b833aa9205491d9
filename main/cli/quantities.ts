import { InvalidArgumentError } from 'commander';
import { parseDuration } from '../../boards/loader/quantities';

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;

export function parseCycles(text: string): number {
  const digits = text.replaceAll('_', '');
  if (new RegExp(`^${NUMBER}$`, 'i').test(digits) && Number.isSafeInteger(Number(digits))) return Number(digits);
  throw new InvalidArgumentError('Give a whole number of cycles, such as 5000000 or 5e6.');
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 0xffff) return Number(text);
  throw new InvalidArgumentError('Give a TCP port up to 65535, or 0 for any that is free.');
}

export function parseSeconds(text: string): number {
  const seconds = parseDuration(text);
  if (seconds !== undefined) return seconds;
  throw new InvalidArgumentError('Give a number and a unit (ns, us, ms, s, min or h), such as 250ms.');
}
