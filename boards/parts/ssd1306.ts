import { hex } from '../../emulator/hex';
import { display } from './display';
import { attachToI2c } from './i2c-target';
import type { Described, Mount } from './mount';
import type { Part } from './part';

const COLUMNS = 128;
const PAGES = 8;
const ROWS = 8 * PAGES;
const Mode = { horizontal: 0, vertical: 1, page: 2 } as const;
/** Bits of a control byte: only one byte follows before the next control byte; what follows is data. */
const SINGLE = 0x80;
const DATA = 0x40;

/** How many bytes follow each command that takes any. */
const ARGUMENTS = new Map([
  ...[0x20, 0x23, 0x81, 0x8d, 0xa8, 0xad, 0xd3, 0xd5, 0xd6, 0xd9, 0xda, 0xdb].map((command) => [command, 1] as const),
  ...[0x21, 0x22, 0xa3].map((command) => [command, 2] as const),
  ...[0x29, 0x2a].map((command) => [command, 5] as const),
  ...[0x26, 0x27].map((command) => [command, 6] as const),
]);
/** Voltages, timing, the set-up of scrolling, and NOP. */
const WITHOUT_EFFECT = new Set([0x26, 0x27, 0x29, 0x2a, 0x2e, 0xa3, 0xad, 0xd5, 0xd9, 0xdb, 0xe3]);

const powerOn = () => ({
  /** A byte for eight rows of a column, by the segment that it drives. */
  ram: new Uint8Array(COLUMNS * PAGES),
  mode: Mode.page as number,
  column: 0,
  firstColumn: 0,
  lastColumn: COLUMNS - 1,
  page: 0,
  firstPage: 0,
  lastPage: PAGES - 1,
  on: false,
  pumping: false,
  allLit: false,
  inverse: false,
  contrast: 0x7f,
  segmentsRemapped: false,
  scanReversed: false,
  lastRow: ROWS - 1,
  startLine: 0,
  offset: 0,
  comPins: 0x12,
  /** A command whose arguments have not all come. */
  command: [] as number[],
  control: undefined as number | undefined,
});
type Controller = ReturnType<typeof powerOn>;

/** False if the command is unknown. */
function obey(own: Controller, [command, first, second]: number[]): boolean {
  const flag = (command & 1) === 1;
  if (command < 0x10) own.column = (own.column & 0x70) | command;
  else if (command < 0x20) own.column = (own.column & 0x0f) | ((command & 7) << 4);
  else if (command === 0x20) own.mode = first & 3;
  else if (command === 0x21) [own.column, own.firstColumn, own.lastColumn] = [first, first, second].map((n) => n & 127);
  else if (command === 0x22) [own.page, own.firstPage, own.lastPage] = [first, first, second].map((n) => n & 7);
  else if (command >= 0x40 && command < 0x80) own.startLine = command & 63;
  else if (command === 0x81) own.contrast = first;
  else if (command === 0x8d) own.pumping = (first & 4) !== 0;
  else if ((command & ~1) === 0xa0) own.segmentsRemapped = flag;
  else if ((command & ~1) === 0xa4) own.allLit = flag;
  else if ((command & ~1) === 0xa6) own.inverse = flag;
  else if (command === 0xa8) own.lastRow = first & 63;
  else if ((command & ~1) === 0xae) own.on = flag;
  else if ((command & ~7) === 0xb0) own.page = command & 7;
  else if ((command & ~15) === 0xc0) own.scanReversed = (command & 8) !== 0;
  else if (command === 0xd3) own.offset = first & 63;
  else if (command === 0xda) own.comPins = first;
  else return WITHOUT_EFFECT.has(command);
  return true;
}

function store(own: Controller, byte: number): void {
  own.ram[own.page * COLUMNS + (own.segmentsRemapped ? COLUMNS - 1 - own.column : own.column)] = byte;
  const nextColumn = () => {
    const wraps = own.column === own.lastColumn;
    own.column = wraps ? own.firstColumn : (own.column + 1) % COLUMNS;
    return wraps;
  };
  const nextPage = () => {
    const wraps = own.page === own.lastPage;
    own.page = wraps ? own.firstPage : (own.page + 1) % PAGES;
    return wraps;
  };
  if (own.mode === Mode.vertical) {
    if (nextPage()) nextColumn();
  } else if (nextColumn() && own.mode === Mode.horizontal) {
    nextPage();
  }
}

/** The usual modules have segment 0 on the right and COM0 at the bottom, and those of 64 rows interleave their COMs. */
function paint(own: Controller, rows: number, pixels: Uint16Array): Uint16Array {
  pixels.fill(0);
  if (!own.on || !own.pumping) return pixels;
  const grey = 20 + Math.round((11 * own.contrast) / 255);
  const white = (grey << 11) | (grey << 6) | 0x20 | grey;
  for (let scanned = 0; scanned <= own.lastRow; scanned++) {
    const shifted = (own.scanReversed ? own.lastRow - scanned + own.offset : scanned - own.offset) & (ROWS - 1);
    const com = (own.comPins & 0x10 ? (shifted >>> 1) | ((shifted & 1) << 5) : shifted) ^ (own.comPins & 0x20);
    const y = rows - 1 - (rows === ROWS ? 2 * (com & 31) + (com >>> 5) : com);
    const row = (scanned + own.startLine) % ROWS;
    for (let segment = 0; segment < COLUMNS && y >= 0; segment++) {
      const isSet = ((own.ram[(row >>> 3) * COLUMNS + segment] >>> (row % 8)) & 1) === 1;
      if (own.allLit || isSet !== own.inverse) pixels[y * COLUMNS + COLUMNS - 1 - segment] = white;
    }
  }
  return pixels;
}

/** An OLED module on I2C. */
export function ssd1306(part: Described<'ssd1306'>, mount: Mount): Part {
  const own = mount.state.record(`${mount.name}.controller`, powerOn());
  const takeCommandByte = (byte: number) => {
    const { command } = own;
    if (command.push(byte) <= (ARGUMENTS.get(command[0]) ?? 0)) return;
    own.command = [];
    if (command[0] === 0x2f) mount.warn('scrolling is not modelled');
    else if (!obey(own, command)) mount.warn(`the command 0x${hex(command[0]).slice(-2)} is not modelled`);
  };
  attachToI2c(mount, part, {
    select(address) {
      own.control = undefined;
      return address === part.address;
    },
    write(byte) {
      const { control } = own;
      if (control === undefined) own.control = byte;
      else if (control & DATA) store(own, byte);
      else takeCommandByte(byte);
      if (control !== undefined && control & SINGLE) own.control = undefined;
    },
    // The status byte.
    read: () => (own.on ? 0 : 0x40),
  });
  const pixels = new Uint16Array(COLUMNS * part.rows);
  return display({ width: COLUMNS, height: part.rows, pixels: () => paint(own, part.rows, pixels) });
}
