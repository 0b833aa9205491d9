import { hex } from '../../emulator/hex';
import { display } from './display';
import type { Described, Mount } from './mount';
import type { Part } from './part';
import { attachToSpi } from './spi-target';

const WIDTH = 240;
const HEIGHT = 320;
const WHITE = 0xffff;

const Command = {
  nothing: 0x00,
  reset: 0x01,
  readPowerMode: 0x0a,
  readAccess: 0x0b,
  readFormat: 0x0c,
  sleep: 0x10,
  wake: 0x11,
  normal: 0x13,
  positive: 0x20,
  negative: 0x21,
  off: 0x28,
  on: 0x29,
  columns: 0x2a,
  pages: 0x2b,
  write: 0x2c,
  read: 0x2e,
  scrollArea: 0x33,
  access: 0x36,
  scroll: 0x37,
  format: 0x3a,
  writeOn: 0x3c,
  readOn: 0x3e,
  readId: 0xd3,
} as const;
const KNOWN = new Set<number>(Object.values(Command));
/** Gamma, tearing, backlight, and from 0xB0 up the voltages and timing of the panel: none changes a pixel. */
const isTuning = (command: number) =>
  [0x26, 0x34, 0x35, 0x38, 0x51, 0x53, 0x55].includes(command) || (command >= 0xb0 && (command & 0xf0) !== 0xd0);

const Access = { MY: 0x80, MX: 0x40, MV: 0x20, BGR: 0x08 } as const;

const afterReset = () => ({
  command: Command.nothing as number,
  /** How many bytes have followed the command, or made up the present pixel, and the last four of them. */
  count: 0,
  parameters: 0,
  awake: false,
  on: false,
  negative: false,
  access: 0,
  format: 0x66,
  column: 0,
  firstColumn: 0,
  lastColumn: WIDTH - 1,
  page: 0,
  firstPage: 0,
  lastPage: HEIGHT - 1,
  fixedRows: 0,
  scrolledRows: HEIGHT,
  scroll: undefined as number | undefined,
});

/** The controller's memory and commands. It keeps 16 bits of a pixel, where the chip keeps 18. */
class Controller {
  private readonly own;
  private readonly memory: Uint16Array;

  constructor(private readonly mount: Mount) {
    this.own = mount.state.record(`${mount.name}.controller`, afterReset());
    this.memory = mount.state.record(`${mount.name}.memory`, { pixels: new Uint16Array(WIDTH * HEIGHT) }).pixels;
  }

  reset(): void {
    Object.assign(this.own, afterReset());
  }

  /** This and `takeData` return the byte to send next, if any. */
  takeCommand(command: number): number | undefined {
    const { own } = this;
    Object.assign(own, { command, count: 0, parameters: 0 });
    if (command === Command.reset) Object.assign(own, afterReset(), { access: own.access, format: own.format });
    if (command === Command.sleep || command === Command.wake) own.awake = command === Command.wake;
    if (command === Command.off || command === Command.on) own.on = command === Command.on;
    if (command === Command.positive || command === Command.negative) own.negative = command === Command.negative;
    if (command === Command.normal) own.scroll = undefined;
    if (command === Command.write || command === Command.read)
      [own.column, own.page] = [own.firstColumn, own.firstPage];
    if (!KNOWN.has(command) && !isTuning(command)) {
      this.mount.warn(`the command 0x${hex(command).slice(-2)} is not modelled`);
    }
    return this.reply();
  }

  takeData(byte: number): number | undefined {
    const { own } = this;
    own.count++;
    own.parameters = (own.parameters << 8) | byte;
    if (own.command !== Command.write && own.command !== Command.writeOn) {
      this.takeParameter(byte);
      return this.reply();
    }
    const isSixteenBits = (own.format & 7) === 5;
    if (own.count < (isSixteenBits ? 2 : 3)) return undefined;
    const bits = own.parameters;
    const pixel = isSixteenBits ? bits : ((bits >>> 8) & 0xf800) | ((bits >>> 5) & 0x07e0) | ((bits >>> 3) & 0x1f);
    const { place } = this;
    if (place !== undefined) this.memory[place] = pixel;
    own.count = own.parameters = 0;
    this.moveOn();
    return undefined;
  }

  /** The usual module has its columns from right to left and blue first, so it is upright with MX and BGR set. */
  paint(pixels: Uint16Array): Uint16Array {
    const { own, memory } = this;
    if (!own.awake || !own.on) return pixels.fill(WHITE);
    const { fixedRows, scrolledRows, scroll } = own;
    const [inversion, swapped] = [own.negative ? WHITE : 0, (own.access & Access.BGR) === 0];
    for (let y = 0; y < HEIGHT; y++) {
      const scrolls = scroll !== undefined && y >= fixedRows && y < fixedRows + scrolledRows;
      const row = scrolls ? fixedRows + ((y + Math.max(scroll, fixedRows) - 2 * fixedRows) % scrolledRows) : y;
      for (let x = 0; x < WIDTH; x++) {
        const pixel = memory[(row % HEIGHT) * WIDTH + WIDTH - 1 - x] ^ inversion;
        pixels[y * WIDTH + x] = swapped ? (pixel << 11) | (pixel & 0x07e0) | (pixel >>> 11) : pixel;
      }
    }
    return pixels;
  }

  private takeParameter(byte: number): void {
    const { own } = this;
    const { command, count } = own;
    const word = own.parameters & 0xffff;
    if (count === 1 && command === Command.access) own.access = byte;
    if (count === 1 && command === Command.format) own.format = byte;
    if (count === 2 && command === Command.scroll) own.scroll = word;
    if (count !== 2 && count !== 4) return;
    if (command === Command.columns) own[count === 2 ? 'firstColumn' : 'lastColumn'] = word;
    if (command === Command.pages) own[count === 2 ? 'firstPage' : 'lastPage'] = word;
    if (command === Command.scrollArea) own[count === 2 ? 'fixedRows' : 'scrolledRows'] = word;
  }

  private reply(): number | undefined {
    const { own } = this;
    switch (own.command) {
      case Command.readPowerMode:
        return [(own.awake ? 0x90 : 0) | 0x08 | (own.on ? 0x04 : 0)].at(own.count);
      case Command.readAccess:
        return [own.access].at(own.count);
      case Command.readFormat:
        return [own.format].at(own.count);
      case Command.readId:
        return [0, 0x00, 0x93, 0x41].at(own.count);
      case Command.read:
      case Command.readOn:
        return own.count === 0 ? 0 : this.readColor((own.count - 1) % 3);
      default:
        return undefined;
    }
  }

  /** Pixels are read as three bytes, whatever the format. */
  private readColor(index: number): number {
    const { place } = this;
    const pixel = place === undefined ? 0 : this.memory[place];
    if (index === 2) this.moveOn();
    return [(pixel >>> 8) & 0xf8, (pixel >>> 3) & 0xfc, (pixel << 3) & 0xf8][index];
  }

  private get place(): number | undefined {
    const { access, column, page } = this.own;
    const x = access & Access.MV ? page : column;
    const y = access & Access.MV ? column : page;
    if (x >= WIDTH || y >= HEIGHT) return undefined;
    return (access & Access.MY ? HEIGHT - 1 - y : y) * WIDTH + (access & Access.MX ? WIDTH - 1 - x : x);
  }

  private moveOn(): void {
    const { own } = this;
    if (own.column++ < own.lastColumn) return;
    own.column = own.firstColumn;
    if (own.page++ >= own.lastPage) own.page = own.firstPage;
  }
}

/** A colour LCD module on four-wire SPI. */
export function ili9341(part: Described<'ili9341'>, mount: Mount): Part {
  const controller = new Controller(mount);
  const dc = mount.pin(part.dc);
  const reset = part.reset && mount.pin(part.reset);
  reset?.drive('pull', 1);
  reset?.onChange(() => controller.reset());
  const exchange = (byte: number) => {
    if (reset?.level === 0) return undefined;
    return dc.level ? controller.takeData(byte) : controller.takeCommand(byte);
  };
  attachToSpi(mount, part, { mayInterject: false, exchange }, reset ? [dc, reset] : [dc]);
  const pixels = new Uint16Array(WIDTH * HEIGHT);
  return display({ width: WIDTH, height: HEIGHT, pixels: () => controller.paint(pixels) });
}
