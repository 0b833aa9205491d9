import { type Firmware, vectorTableOf } from '../../emulator/firmware';
import { linkedAddressOf } from '../../emulator/firmware/raw';
import { hex } from '../../emulator/hex';
import type { Board } from '../board';
import { memoryAt, startOfFlash } from './placement';

export interface BootProblem {
  cause: string;
  /** The table may well be sound, for a board with other memory. */
  suitsAnotherBoard?: boolean;
}

/** Where chips have their RAM. Firmware that sets up its own stack may start with any other value. */
const [LOWEST_STACK, HIGHEST_STACK] = [0x1000_0000, 0x4000_0000];
const ERASED = 0xffff_ffff;

/** The image's byte at an address, through whichever alias it was loaded. */
function byteAt(board: Board, { segments }: Firmware, address: number): number | undefined {
  const found = memoryAt(board, address);
  if (found === undefined) return undefined;
  const copies = [found.memory.base, ...(found.memory.aliases ?? [])].map((base) => base + address - found.base);
  for (const at of copies) {
    const segment = segments.find((each) => at >= each.address && at < each.address + each.bytes.length);
    if (segment) return segment.bytes[at - segment.address];
  }
  return undefined;
}

function wordAt(board: Board, firmware: Firmware, address: number): number | undefined {
  const bytes = [0, 1, 2, 3].map((offset) => byteAt(board, firmware, address + offset));
  if (!bytes.every((byte) => byte !== undefined)) return undefined;
  return (firmware.bigEndian ? bytes : bytes.reverse()).reduce((word, byte) => word * 256 + byte);
}

/** Why the core could not start from this image, which has been placed on the board and fits its memory. */
export function bootProblem(board: Board, firmware: Firmware): BootProblem | undefined {
  const isBlank = (wordAt(board, firmware, 4) ?? ERASED) === ERASED;
  const table = isBlank ? (vectorTableOf(firmware) ?? firmware.segments[0].address) : 0;
  const [sp, pc] = [table, table + 4].map((address) => wordAt(board, firmware, address));
  const place = table === 0 ? startOfFlash(board) : table;
  const implausible = (why: string) => ({
    cause: firmware.floats
      ? `The file is not ELF, Intel HEX, S-record or UF2, and as a raw image its vector table is implausible: ${why}`
      : `The vector table at ${hex(place)} is implausible: ${why}`,
  });
  if (sp === undefined || pc === undefined) return implausible('it is too short to hold a reset vector');
  if (pc === ERASED) return implausible('the reset vector is 0xffffffff, as in erased flash');
  if (!(pc & 1)) return implausible(`the reset vector, ${hex(pc)}, is even, and a Cortex-M runs only Thumb code`);
  if (byteAt(board, firmware, pc - 1) === undefined) {
    return misplacement(board, firmware) ?? implausible(`the reset vector, ${hex(pc)}, leads outside the firmware`);
  }
  if (table % 128 !== 0) return implausible('it is not where the chip boots from, nor aligned as VTOR needs');
  if (memoryAt(board, sp - (sp % 4) - 4)?.memory.kind === 'ram') return undefined;
  if (sp >= LOWEST_STACK && sp <= HIGHEST_STACK) {
    const cause = `The vector table puts the stack pointer at ${hex(sp)}, where ${board.name} has no RAM`;
    return { cause, suitsAnotherBoard: true };
  }
  return firmware.format === 'raw' && sp !== 0
    ? implausible(`the stack pointer, ${hex(sp)}, is not in RAM`)
    : undefined;
}

/** A raw image that would make sense at another address. */
function misplacement(board: Board, firmware: Firmware): BootProblem | undefined {
  const linked = firmware.format === 'raw' ? linkedAddressOf(firmware) : undefined;
  if (linked === undefined) return undefined;
  const cause = `By its vector table, the raw image is linked for ${hex(linked)}`;
  if (memoryAt(board, linked) === undefined) {
    return { cause: `${cause}, where ${board.name} has no memory`, suitsAnotherBoard: true };
  }
  const present = hex(firmware.segments[0].address);
  return { cause: `${cause}, not ${present}, or else is truncated. Give its address, as in FILE@${hex(linked)}` };
}
