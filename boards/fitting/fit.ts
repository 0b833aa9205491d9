import { type Firmware, FirmwareError, initialVectors } from '../../emulator/firmware';
import { constantsIn } from '../../emulator/firmware/constants';
import { linkedAddressOf } from '../../emulator/firmware/raw';
import { hex } from '../../emulator/hex';
import { FIRST_IRQ } from '../../emulator/system/exception-numbers';
import type { Board } from '../board';
import { builtInBoard, builtInBoards } from '../loader/built-in';
import { describePeripherals, modelNamed, type PeripheralDescription } from '../peripherals/catalogue';
import { bootProblem } from './boot-check';
import { memoryAt, piecesOf, placedOn } from './placement';

/** What runs an image that fits several boards and gives no sign of which it is for: most such are made for QEMU. */
const DEFAULT_BOARD = 'mps2-an386';
/** A shorter vector table was written by hand, and its gaps say nothing of the chip. */
const HANDLERS_IN_A_VENDOR_TABLE = 40;

function firstAddressOutside(board: Board, { segments }: Firmware): number | undefined {
  return segments.flatMap((segment) => piecesOf(board, segment)).find(({ memory }) => memory === undefined)?.address;
}

/** A raw image must fit where its vectors suggest, and at the start of flash, where it will be put. */
function holds(board: Board, firmware: Firmware): boolean {
  const forms = [firmware, tryPlacing(board, firmware)];
  return forms.every(
    (form) =>
      typeof form !== 'string' &&
      form.bigEndian === board.core.bigEndian &&
      firstAddressOutside(board, form) === undefined,
  );
}

/** Gives the reason instead, if files come to overlap. */
function tryPlacing(board: Board, firmware: Firmware): Firmware | string {
  try {
    return placedOn(board, firmware);
  } catch (error) {
    if (error instanceof FirmwareError) return error.message;
    throw error;
  }
}

/** The end of a sentence about something that the board lacks. */
function alternatives(board: Board, firmware: Firmware): string {
  const ranges = board.memory.map(({ name, base, size }) => `${name} ${hex(base)} to ${hex(base + size - 1)}`);
  const other = bestBoard(firmware, board);
  const fits = other && !bootProblem(other, placedOn(other, firmware))?.suitsAnotherBoard;
  return `(it has ${ranges.join(', ')}). ${fits ? `It fits the board ${other.name}` : 'It fits no built-in board'}`;
}

/** Why the image cannot be loaded on this board, as a sentence; undefined if it can. */
export function misfit(board: Board, firmware: Firmware): string | undefined {
  const placed = tryPlacing(board, firmware);
  if (typeof placed === 'string') return placed;
  if (placed.bigEndian !== board.core.bigEndian) {
    return `The firmware is ${placed.bigEndian ? 'big' : 'little'}-endian, and ${board.name} is not`;
  }
  const address = firstAddressOutside(board, placed);
  if (address === undefined) return undefined;
  return `The firmware has bytes at ${hex(address)}, where ${board.name} has no memory ${alternatives(board, firmware)}`;
}

/** As `misfit`, but the image must also be one that the core could start from. This is the check for a user's file. */
export function objectionTo(board: Board, firmware: Firmware): string | undefined {
  const unfit = misfit(board, firmware);
  // That a large file is no firmware at all says more than that it is too large.
  if (unfit !== undefined && !firmware.floats) return unfit;
  const problem = bootProblem(board, placedOn(board, firmware));
  if (problem === undefined) return unfit;
  return problem.suitsAnotherBoard ? `${problem.cause} ${alternatives(board, firmware)}` : problem.cause;
}

/** The built-in board that the image is most likely for. Throws a `FirmwareError` if it fits none. */
export function boardFor(firmware: Firmware): Board {
  const board = bestBoard(firmware);
  if (board !== undefined) return board;
  const linked = firmware.floats ? linkedAddressOf(firmware) : undefined;
  const notFirmware = firmware.floats && linked === undefined && objectionTo(builtInBoard(DEFAULT_BOARD), firmware);
  if (notFirmware) throw new FirmwareError(notFirmware);
  const addresses = builtInBoards().map((each) => firstAddressOutside(each, firmware) ?? -1);
  const cause = addresses.includes(-1) ? 'it is big-endian' : `it has bytes at ${hex(Math.max(...addresses))}`;
  throw new FirmwareError(`The firmware fits no built-in board: ${cause}. Describe its board in a board file`);
}

/** The boards with the highest score. */
function best(boards: Board[], score: (board: Board) => number | boolean): Board[] {
  if (boards.length < 2) return boards;
  const scores = boards.map((board) => Number(score(board)));
  return boards.filter((_, index) => scores[index] === Math.max(...scores));
}

/** Each kind of evidence decides only among the boards that the stronger kinds could not tell apart. */
function bestBoard(firmware: Firmware, except?: Board): Board | undefined {
  const stackTop = initialVectors(firmware)?.sp ?? 0;
  const start = firmware.segments.at(0)?.address ?? 0;
  let boards = builtInBoards().filter((board) => board !== except && holds(board, firmware));
  boards = best(boards, (board) => memoryAt(board, stackTop - 4)?.memory.kind === 'ram');
  if (boards.length < 2) return boards.at(0);
  const constants = constantsIn(firmware);
  boards = best(boards, (board) => setsUpClocks(board, constants));
  // Firmware is seldom linked to run from an alias, such as an STM32's flash at 0.
  boards = best(boards, (board) => board.memory.some(({ base, size }) => start >= base && start < base + size));
  // One vector table often serves a whole family, while the linker script knows how much RAM this member has.
  const ramEndsAtStack = (board: Board) => memoryAt(board, stackTop - 4)?.end === stackTop;
  boards = best(boards, (board) => setsUpClocks(board, constants) && ramEndsAtStack(board));
  boards = best(boards, (board) => -handlersLacked(board, firmware));
  boards = best(boards, (board) =>
    describePeripherals(board).reduce((all, each) => all + addressesUsed(each, constants), 0),
  );
  boards = best(boards, (board) => board.name === DEFAULT_BOARD);
  // The stack or the heap usually reaches to the end of RAM.
  boards = best(boards, (board) => board.memory.some(({ base, size }) => constants.has(base + size)));
  return best(boards, (board) => partsUsed(board, constants)).at(0);
}

/** A vendor's start-up code has a vector for each of its chip's interrupts, and 0 for the rest. */
function handlersLacked(board: Board, { segments, bigEndian }: Firmware): number {
  const bytes = segments.at(0)?.bytes ?? new Uint8Array();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const hasHandler = (irq: number) => {
    const offset = 4 * (FIRST_IRQ + irq);
    const vector = offset + 4 <= bytes.length ? view.getUint32(offset, !bigEndian) : 0;
    return (
      (vector & 1) === 1 && segments.some(({ address, bytes }) => vector > address && vector < address + bytes.length)
    );
  };
  const handlers = Array.from({ length: 240 }, (_, irq) => irq).filter(hasHandler);
  if (handlers.length < HANDLERS_IN_A_VENDOR_TABLE) return 0;
  return board.peripherals.flatMap(({ irqs }) => irqs).filter((irq) => irq !== 'nmi' && !handlers.includes(irq)).length;
}

/** How many of a peripheral's register addresses appear in the image. */
function addressesUsed({ base, registers, buffers }: PeripheralDescription, constants: ReadonlySet<number>): number {
  const addresses = [...Object.values(registers), ...Object.values(buffers)].map(({ at }) => base + at);
  // Round addresses prove nothing, since they are also common floating-point numbers: 0x40000000 is 2.0.
  return addresses.filter((address) => (address < 2 ** 31 ? address & 0xffff : true) && constants.has(address)).length;
}

/** Whether the image mentions the board's clock controller, without which none of its peripherals would work. */
function setsUpClocks(board: Board, constants: ReadonlySet<number>): boolean {
  return describePeripherals(board).some(
    (each) => modelNamed(each.model).clockController && addressesUsed(each, constants) > 0,
  );
}

/** How many of the board's LEDs and buttons are on ports that the image mentions. */
function partsUsed(board: Board, constants: ReadonlySet<number>): number {
  const used = describePeripherals(board).filter((each) => addressesUsed(each, constants) > 0);
  return board.parts.filter((part) => 'pin' in part && used.some(({ name }) => name === part.pin.peripheral)).length;
}
