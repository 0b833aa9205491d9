import type { Board } from '../../boards';
import { ByteReader } from '../../emulator/firmware/byte-reader';
import type { MemoryUse } from '../protocol/target';

const ELFDATA2MSB = 2;
const PT_LOAD = 1;

/** How much of each memory a sound ELF takes: unlike its image, with `.bss`, and with `.data` in both its places. */
export function footprintOf({ memory }: Board, elf: Uint8Array): MemoryUse[] {
  const file = new ByteReader(elf, elf[5] === ELFDATA2MSB);
  const headers = file.table(file.u32(28), file.u16(44), file.u16(42), 'the program headers');
  const ranges = headers.flatMap((header) => {
    if (header.u32(0) !== PT_LOAD) return [];
    const running = { start: header.u32(8), length: header.u32(20) };
    const stored = { start: header.u32(12), length: header.u32(16) };
    return stored.start === running.start ? [running] : [running, stored];
  });
  const taken = memory
    .map(({ name, kind, base, size, aliases = [] }) => {
      const overlaps = [base, ...aliases].flatMap((at) =>
        ranges.map(({ start, length }) => Math.max(0, Math.min(at + size, start + length) - Math.max(at, start))),
      );
      const used = overlaps.reduce((sum, overlap) => sum + overlap, 0);
      return { name, size, used, isFlash: kind === 'flash', isBoot: [base, ...aliases].includes(0) };
    })
    .filter(({ used }) => used > 0);
  return taken.map(({ isFlash, isBoot, ...figures }) => ({
    role: isFlash || (isBoot && taken.length > 1) ? 'Flash' : 'RAM',
    ...figures,
  }));
}
