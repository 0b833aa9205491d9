import { type Firmware, FirmwareError, type Segment, vectorTableOf } from '../../emulator/firmware';
import { hex } from '../../emulator/hex';
import type { Processor } from '../../emulator/processor';
import type { Board } from '../board';
import { misfit } from '../fitting/fit';
import { piecesOf, placedOn } from '../fitting/placement';

const RESET_VECTOR = 4;
/** Erased flash, and RAM that nothing has been loaded into. */
const BLANK = [0xffff_ffff, 0];

/** The firmware in a machine's memory, and what each reset must do for it to start. */
export class LoadedImage {
  /** A debugger has loaded other firmware over the one in RAM. */
  private readonly state: { replaced: boolean };
  private segmentsInRam: Segment[] = [];
  private vectorTable: number | undefined;
  private symbols: Firmware['symbols'] | undefined;

  constructor(
    private readonly board: Board,
    private readonly processor: Processor,
    private readonly warn: (text: string) => void,
  ) {
    this.state = processor.state.record('image', { replaced: false }, { survivesReset: true });
    processor.bus.onMemoryChange((bank, offset, length) => {
      if (processor.core.debug.isProbeAccess) this.noteDebuggerWrite(bank.options.base + offset, length);
    });
    // Firmware that is loaded into RAM has no other copy of its initial data, so a reset loads it again, as QEMU does.
    processor.state.onReset(() => {
      if (!this.state.replaced) for (const { address, bytes } of this.segmentsInRam) processor.bus.load(address, bytes);
      this.standInForLoader();
    });
  }

  /** Flash is written now, and RAM at the next reset. */
  load(image: Firmware): void {
    const problem = misfit(this.board, image);
    if (problem !== undefined) throw new FirmwareError(problem);
    const firmware = placedOn(this.board, image);
    firmware.warnings.forEach(this.warn);
    this.symbols = firmware.symbols;
    this.vectorTable = vectorTableOf(firmware);
    const pieces = firmware.segments.flatMap((segment) => piecesOf(this.board, segment));
    this.segmentsInRam = pieces.filter(({ memory }) => memory?.kind === 'ram');
    for (const { address, bytes, memory } of pieces) {
      if (memory?.kind === 'flash') this.processor.bus.load(address, bytes);
    }
    this.state.replaced = false;
  }

  /** A debugger that writes the reset vector has brought firmware of its own. */
  noteDebuggerWrite(address: number, length: number): void {
    const vector = (this.vectorTable ?? 0) + RESET_VECTOR;
    if (address <= vector && vector < address + length) this.state.replaced = true;
  }

  describe(address: number): string {
    const place = this.symbols?.describe(address);
    return place === undefined ? hex(address) : `${place} (${hex(address)})`;
  }

  /** An image that leaves the boot address blank is for a boot loader or a debugger to start, so this does as they do. */
  private standInForLoader(): void {
    const { bus, core } = this.processor;
    if (this.vectorTable === undefined || !BLANK.includes(bus.peek(RESET_VECTOR, 4) ?? 0)) return;
    core.scb.VTOR.value = this.vectorTable;
    this.warn(
      `The memory that the chip boots from is blank, so it starts from the vectors at ${hex(this.vectorTable)}`,
    );
  }
}
