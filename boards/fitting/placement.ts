import type { Firmware, Segment } from '../../emulator/firmware';
import { combine } from '../../emulator/firmware/combine';
import type { MemoryOptions } from '../../emulator/options';
import type { Board } from '../board';

/** The memory that holds an address, and the addresses at which that copy of it begins and ends. */
export function memoryAt(
  board: Board,
  address: number,
): { memory: MemoryOptions; base: number; end: number } | undefined {
  for (const memory of board.memory) {
    const base = [memory.base, ...(memory.aliases ?? [])].find((at) => address >= at && address < at + memory.size);
    if (base !== undefined) return { memory, base, end: base + memory.size };
  }
  return undefined;
}

/** Cuts a segment where it crosses from one memory to the next. A last piece with no `memory` does not fit. */
export function piecesOf(board: Board, { address, bytes }: Segment): (Segment & { memory?: MemoryOptions })[] {
  const found = memoryAt(board, address);
  if (found === undefined || address + bytes.length <= found.end) return [{ address, bytes, memory: found?.memory }];
  const length = found.end - address;
  const rest = piecesOf(board, { address: found.end, bytes: bytes.subarray(length) });
  return [{ address, bytes: bytes.subarray(0, length), memory: found.memory }, ...rest];
}

/** Of the memory that the chip boots from, which on an FPGA board is RAM. */
export function startOfFlash(board: Board): number {
  return (memoryAt(board, 0)?.memory ?? board.memory.find(({ kind }) => kind === 'flash') ?? board.memory[0]).base;
}

/** Settles what the files leave open: a raw image's address, and the byte order. May throw a `FirmwareError`. */
export function placedOn(board: Board, firmware: Firmware): Firmware {
  const { parts, floats, format, segments } = firmware;
  if (parts) {
    const placed = parts.map(({ name, firmware }) => ({ name, firmware: placedOn(board, firmware) }));
    return placed.every((part, index) => part.firmware === parts[index].firmware) ? firmware : combine(placed);
  }
  const { bigEndian } = board.core;
  if (floats) return { ...firmware, bigEndian, segments: [{ ...segments[0], address: startOfFlash(board) }] };
  return format === 'elf' || firmware.bigEndian === bigEndian ? firmware : { ...firmware, bigEndian };
}
