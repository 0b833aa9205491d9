import { type Board, placedOn } from '../../boards';
import { gapsIn } from '../../boards/ranges';
import type { Firmware } from '../../emulator/firmware';
import type { MemoryUse } from '../protocol/target';

/** How much of each memory firmware that fits takes: with `.bss`, and with `.data` in both its places, if its file says. */
export function footprintOf(board: Board, firmware: Firmware): MemoryUse[] {
  const { segments, reserved } = placedOn(board, firmware);
  const ranges = [
    ...segments.map(({ address, bytes }) => ({ base: address, size: bytes.length })),
    ...reserved.map(({ address, size }) => ({ base: address, size })),
  ];
  const taken = board.memory
    .map(({ name, kind, base, size, aliases = [] }) => {
      const bases = [base, ...aliases];
      const offsets = bases.flatMap((at) => ranges.map((range) => ({ ...range, base: range.base - at })));
      const used = gapsIn({ base: 0, size }, offsets).reduce((left, gap) => left - gap.size, size);
      return { name, size, used, isFlash: kind === 'flash', isBoot: bases.includes(0) };
    })
    .filter(({ used }) => used > 0);
  return taken.map(({ isFlash, isBoot, ...figures }) => ({
    role: isFlash || (isBoot && taken.length > 1) ? 'Flash' : 'RAM',
    ...figures,
  }));
}
