import { InvalidArgumentError } from 'commander';
import { parseAddress, parseCycleCount, parseDuration } from '../../boards/loader/quantities';

export function parseLoadAddress(text: string): number {
  const address = parseAddress(text);
  if (address !== undefined) return address;
  throw new InvalidArgumentError('Give a 32-bit address, such as 0x08004000.');
}

export function parseCycles(text: string): number {
  const cycles = parseCycleCount(text);
  if (cycles !== undefined) return cycles;
  throw new InvalidArgumentError('Give a whole number of cycles, such as 5000000, 5e6 or 5M.');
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
