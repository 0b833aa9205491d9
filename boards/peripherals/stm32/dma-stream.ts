import { hex } from '../../../emulator/hex';
import type { AccessSize } from '../../../emulator/memory/device';
import type { Register } from '../../../emulator/memory/registers';
import type { BusMaster } from '../../wiring/bus-master';
import type { DmaRequest } from '../../wiring/signal';
import type { Context } from '../peripheral';
import { DmaFifo, FIFO_BYTES } from './dma-fifo';
import { DmaFlag, type StreamRegisters } from './dma-layout';

const Direction = { toMemory: 0, toPeripheral: 1, memoryToMemory: 2, reserved: 3 } as const;
const SIZES: readonly AccessSize[] = [1, 2, 4, 4];
const BURST_BEATS = [1, 4, 8, 16];
const EN = 1;
/** In CR, each one place below its flag. */
const INTERRUPT_ENABLES = 0x1e;
const FEIE = 0x80;
const FS_SHIFT = 3;

/** AHB cycles for an item: arbitration, the address, and an access on each port, of which an APB one takes longer. */
const PERIPHERAL_ITEM_TICKS = 6;
const MEMORY_ITEM_TICKS = 4;

export interface StreamWiring {
  readonly peripheralPort: BusMaster;
  /** By channel. */
  readonly requests: readonly (readonly DmaRequest[])[];
  readonly irq: (level: boolean) => void;
  /** Tells the arbiter that the stream may have work. */
  readonly wake: () => void;
}

/** One of a controller's eight streams. Its memory port keeps up with the peripheral port, which sets the pace. */
export class DmaStream {
  private readonly fifo: DmaFifo;
  /** What is fixed when the stream is enabled, and how far each port has got: in items, and in bytes of memory. */
  private readonly run = {
    enabled: false,
    channel: 0,
    direction: 0,
    peripheralSize: 1 as AccessSize,
    peripheralStride: 0,
    memorySize: 1 as AccessSize,
    /** Bytes at which the memory port empties or refills the FIFO. 0 in direct mode. */
    threshold: 0,
    programmedItems: 0,
    items: 0,
    itemsDone: 0,
    memoryDone: 0,
    flags: 0,
  };
  private readonly demands: (() => void)[];

  constructor(
    private readonly index: number,
    private readonly r: StreamRegisters,
    private readonly wiring: StreamWiring,
    private readonly context: Context,
  ) {
    const { run } = this;
    const name = `${context.name}.stream${index}`;
    this.fifo = new DmaFifo(name, context.state);
    context.state.record(name, run);
    this.demands = wiring.requests.flatMap((requests, channel) =>
      requests.map((request) =>
        request.onChange(
          (level) => level && wiring.wake(),
          () => run.enabled && run.channel === channel,
        ),
      ),
    );
    context.state.onReset(() => this.announce());
    this.bindRegisters();
  }

  get flags(): number {
    return this.run.flags;
  }

  get priority(): number {
    return this.r.CR.PL;
  }

  get ready(): boolean {
    const { enabled, items, direction, channel } = this.run;
    if (!enabled || items === 0) return false;
    return direction === Direction.memoryToMemory || this.wiring.requests[channel].some(isRaised);
  }

  get itemTicks(): number {
    return this.run.direction === Direction.memoryToMemory ? MEMORY_ITEM_TICKS : PERIPHERAL_ITEM_TICKS;
  }

  get burstItems(): number {
    return BURST_BEATS[this.r.CR.PBURST];
  }

  /** A request gets one burst. A copy within memory moves a FIFO's worth, unless another stream cuts in. */
  get turnItems(): number {
    const { direction, peripheralSize, items, itemsDone } = this.run;
    const most = direction === Direction.memoryToMemory ? FIFO_BYTES / peripheralSize : this.burstItems;
    return Math.min(most, items - itemsDone);
  }

  clearFlags(mask: number): void {
    this.run.flags &= ~mask;
    this.driveIrq();
  }

  /** Takes one turn on the peripheral port. */
  serve(items: number): void {
    const { run } = this;
    const askers = run.direction === Direction.memoryToMemory ? [] : this.wiring.requests[run.channel].filter(isRaised);
    for (let beats = Math.min(items, this.turnItems); beats > 0 && run.enabled; beats--) {
      if (!(run.direction === Direction.toPeripheral ? this.send() : this.receive())) return;
      const remaining = run.items - run.itemsDone;
      if (remaining === 0) this.complete();
      if (run.enabled && run.direction === Direction.toPeripheral) this.fill();
      for (const request of askers) request.acknowledge(remaining);
    }
  }

  private bindRegisters(): void {
    const { r, run } = this;
    r.CR.bind({ write: (value) => this.writeControl(value) });
    r.FCR.bind({
      read: () => (r.FCR.value & ~(7 << FS_SHIFT)) | ((run.threshold ? this.fifo.status : 4) << FS_SHIFT),
      write: (value) => {
        r.FCR.value = run.enabled ? (r.FCR.value & ~FEIE) | (value & FEIE) : value;
        this.driveIrq();
      },
    });
    const writeIfIdle = (register: Register, name: string, value: number) => {
      if (!run.enabled) register.value = value;
      else if (value !== register.value) this.warnAboutCode(name, `ignored a write to ${name}, since it is enabled`);
    };
    r.PAR.bind({ write: (value) => writeIfIdle(r.PAR, 'PAR', value) });
    r.NDTR.bind({
      write(value) {
        writeIfIdle(r.NDTR, 'NDTR', value);
        if (!run.enabled) run.programmedItems = value;
      },
    });
    [r.M0AR, r.M1AR].forEach((register, target) =>
      register.bind({
        write: (value) => {
          if (!run.enabled || !r.CR.DBM) writeIfIdle(register, `M${target}AR`, value);
          else if (r.CR.CT !== target) register.value = value;
          else this.fail(DmaFlag.TEIF, `M${target}AR was written while its buffer was in use`);
        },
      }),
    );
  }

  private writeControl(value: number): void {
    const { CR } = this.r;
    if (this.run.enabled) {
      CR.value = (CR.value & ~INTERRUPT_ENABLES) | (value & INTERRUPT_ENABLES);
      if (!(value & EN)) this.suspend();
    } else {
      CR.value = value & ~EN;
      if (value & EN) this.enable();
    }
    this.driveIrq();
  }

  private enable(): void {
    const { run } = this;
    const { CR, FCR, NDTR } = this.r;
    if (run.flags & (DmaFlag.TCIF | DmaFlag.TEIF)) {
      return this.warnAboutCode('flags', 'did not start, since TCIF or TEIF is still set from its last transfer');
    }
    if (CR.DIR === Direction.reserved) return this.warnAboutCode('DIR', 'did not start, since DIR = 3 is reserved');
    this.forceSettings();
    if (NDTR.value === 0) NDTR.value = run.programmedItems;
    run.channel = CR.CHSEL;
    run.direction = CR.DIR;
    run.peripheralSize = SIZES[CR.PSIZE];
    run.peripheralStride = CR.PINC * (CR.PINCOS ? 4 : run.peripheralSize);
    run.memorySize = SIZES[CR.MSIZE];
    run.threshold = FCR.DMDIS ? 4 * (FCR.FTH + 1) : 0;
    run.items = NDTR.value;
    run.itemsDone = run.memoryDone = 0;
    if (run.threshold % (BURST_BEATS[CR.MBURST] * run.memorySize) !== 0) {
      return this.fail(DmaFlag.FEIF, 'its FIFO threshold is not a whole number of memory bursts');
    }
    run.enabled = true;
    CR.EN = 1;
    if (run.direction === Direction.toPeripheral) this.fill();
    this.announce();
    this.wiring.wake();
  }

  /** The bits that the hardware overrides as EN is set. */
  private forceSettings(): void {
    const { CR, FCR } = this.r;
    if (CR.DIR === Direction.memoryToMemory) {
      FCR.DMDIS = 1;
      CR.PFCTRL = 0;
      if (CR.CIRC || CR.DBM) this.warnAboutCode('CIRC', 'cannot repeat a copy within memory, and makes it once');
      CR.CIRC = CR.DBM = 0;
    }
    if (!FCR.DMDIS) {
      CR.MSIZE = CR.PSIZE;
      CR.MBURST = CR.PBURST = 0;
    }
    if (!FCR.DMDIS || CR.PBURST) CR.PINCOS = 0;
    if (CR.DBM) CR.CIRC = 1;
    if (CR.PFCTRL) this.warnAboutCode('PFCTRL', 'counts by NDTR, since flow control by the peripheral is not modelled');
  }

  /** Clearing EN flushes what was received, and counts as a completion. */
  private suspend(): void {
    if (this.run.direction === Direction.toPeripheral || this.drain(1)) this.stop(DmaFlag.TCIF);
  }

  private receive(): boolean {
    const { run, fifo } = this;
    const address = this.peripheralAddress;
    const value = this.wiring.peripheralPort.read(address, run.peripheralSize);
    if (value === undefined) return this.busError('read', address);
    fifo.push(value, run.peripheralSize);
    this.r.NDTR.value = run.items - ++run.itemsDone;
    if (run.itemsDone === run.items) return this.drain(1);
    return fifo.level < run.threshold || this.drain(run.memorySize);
  }

  private send(): boolean {
    const { run } = this;
    const { peripheralSize: size } = run;
    const address = this.peripheralAddress;
    if (!this.wiring.peripheralPort.write(address, size, this.fifo.pop(size))) return this.busError('write', address);
    this.r.NDTR.value = run.items - ++run.itemsDone;
    this.delivered(run.itemsDone * size, size);
    return true;
  }

  /** Writes to memory for as long as the FIFO holds `least` bytes. */
  private drain(least: number): boolean {
    const { run, fifo } = this;
    const { memorySize: size } = run;
    while (fifo.level >= least) {
      const address = this.memoryAddress;
      if (!this.context.busMaster.write(address, size, fifo.pop(size))) return this.busError('write', address);
      this.delivered((run.memoryDone += size), size);
    }
    return true;
  }

  /** Reads ahead of the peripheral's requests: one item in direct mode, otherwise all that the FIFO holds. */
  private fill(): void {
    const { run, fifo } = this;
    const { memorySize: size, threshold } = run;
    if (fifo.level > threshold) return;
    const capacity = threshold ? FIFO_BYTES : size;
    while (fifo.level + size <= capacity && run.memoryDone < run.items * run.peripheralSize) {
      const address = this.memoryAddress;
      const value = this.context.busMaster.read(address, size);
      if (value === undefined) return void this.busError('read', address);
      fifo.push(value, size);
      run.memoryDone += size;
    }
  }

  /** `size` more bytes have reached the destination, which makes `total`. */
  private delivered(total: number, size: number): void {
    const half = (this.run.items * this.run.peripheralSize) / 2;
    if (total >= half && total - size < half) this.raise(DmaFlag.HTIF);
  }

  private complete(): void {
    const { run } = this;
    const { CR, NDTR } = this.r;
    if (!CR.CIRC) return this.stop(DmaFlag.TCIF);
    if (CR.DBM) CR.CT ^= 1;
    NDTR.value = run.items = run.programmedItems;
    run.itemsDone = run.memoryDone = 0;
    this.fifo.clear();
    this.raise(DmaFlag.TCIF);
  }

  private get peripheralAddress(): number {
    const { itemsDone, peripheralStride, peripheralSize } = this.run;
    return ((this.r.PAR.value + itemsDone * peripheralStride) & -peripheralSize) >>> 0;
  }

  private get memoryAddress(): number {
    const { CR, M0AR, M1AR } = this.r;
    const base = CR.DBM && CR.CT ? M1AR.value : M0AR.value;
    return ((base + CR.MINC * this.run.memoryDone) & -this.run.memorySize) >>> 0;
  }

  private busError(access: 'read' | 'write', address: number): false {
    this.fail(DmaFlag.TEIF, `it cannot ${access} ${hex(address)}`);
    return false;
  }

  private fail(flag: number, reason: string): void {
    this.context.warn(`stream ${this.index} stopped with an error: ${reason}`);
    this.stop(flag);
  }

  private stop(flag: number): void {
    this.run.enabled = false;
    this.r.CR.EN = 0;
    this.fifo.clear();
    this.run.flags |= flag;
    this.announce();
  }

  private raise(flag: number): void {
    if (this.run.flags & flag) return;
    this.run.flags |= flag;
    this.driveIrq();
  }

  private announce(): void {
    this.driveIrq();
    for (const demandChanged of this.demands) demandChanged();
  }

  private driveIrq(): void {
    const enabled = ((this.r.CR.value & INTERRUPT_ENABLES) << 1) | this.r.FCR.FEIE;
    this.wiring.irq((this.run.flags & enabled) !== 0);
  }

  private warnAboutCode(topic: string, text: string): void {
    this.context.warnAboutCode(`stream ${this.index} ${topic}`, `stream ${this.index} ${text}`);
  }
}

function isRaised(request: DmaRequest): boolean {
  return request.value !== 0;
}
