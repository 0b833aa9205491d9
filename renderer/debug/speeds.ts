import type { Speed } from '../../main/protocol/requests';
import { grouped } from '../format';

const instructions = (perSecond: number): Speed => ({ kind: 'instructions', perSecond });
const ratio = (ratio: number): Speed => ({ kind: 'ratio', ratio });

/** Slowest first. */
export const speeds: Speed[] = [
  ...[2, 10, 100].map(instructions),
  ...[1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.5, 1, 2].map(ratio),
  { kind: 'unlimited' },
];

export function speedLabel(speed: Speed): string {
  if (speed.kind === 'unlimited') return 'Flat out';
  if (speed.kind === 'instructions') return `${speed.perSecond} instructions/s`;
  if (speed.ratio === 1) return 'Real time';
  return speed.ratio > 1 ? `${speed.ratio}× real time` : `1/${grouped(Math.round(1 / speed.ratio))} speed`;
}
