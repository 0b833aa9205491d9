import type { Core } from '../../core/core';
import { type AccessSize, type Device, sizeMask } from '../../memory/device';
import { RegisterBlock } from '../../memory/registers';
import type { StateRegistry } from '../../state/state-registry';
import { ItmFifo, Origin } from './itm-fifo';
import { itmLayout, type ItmRegisters, STIMULUS_PORTS } from './itm-layout';
import { ItmTimestamps } from './itm-timestamps';
import { connectLock } from './management';
import { littleEndian, SYNCHRONISATION, type TraceSource } from './source';

const CONSOLE_PORT = 0;
const PORTS_PER_PRIVILEGE_BIT = 8;
const LONGEST_PACKET = 5;
const FROM_HARDWARE = 4;
const BUSY = 1 << itmLayout.TCR.fields.BUSY.low;
/** ITM_SendChar reads TCR for each character. Code that sets the ITM up reads it once or twice, and then writes. */
const READS_THAT_MEAN_PRINTING = 4;

const Warning = {
  off:
    'The firmware seems to print through the ITM, which is off: it expects a debugger to enable it. ' +
    'Run with --itm, or attach the SWO viewer in the Trace view.',
  unpowered: 'A write to the ITM was ignored, because DEMCR.TRCENA is clear.',
  locked: 'A write to the ITM was ignored, because it is locked: write 0xC5ACCE55 to its LAR first.',
  overrun: 'An ITM stimulus port was written while its FIFO was full; a real probe would have missed that.',
};

/** A write to a stimulus port, or a packet from the DWT. */
export interface ItmPacket {
  origin: 'software' | 'hardware';
  /** The port, or the DWT's discriminator. */
  address: number;
  size: AccessSize;
  value: number;
  /** The FIFO was full, so the TPIU never had it. */
  lost: boolean;
}

export interface ItmWiring {
  /** The TPIU's time for one bit. */
  bitCycles(): number;
  onData(): void;
}

/** The Instrumentation Trace Macrocell (TRM chapter 10; ARMv7-M ARM, C1.7 and appendix D4). */
export class Itm implements Device, TraceSource {
  /** They hear of each packet as it is made, and must change nothing. */
  readonly listeners = new Set<(packet: ItmPacket) => void>();
  private readonly block: RegisterBlock<typeof itmLayout>;
  private readonly r: ItmRegisters;
  private readonly fifo: ItmFifo;
  private readonly timestamps: ItmTimestamps;
  private readsWhileUntouched = 0;

  constructor(
    private readonly core: Core,
    state: StateRegistry,
    private readonly wiring: ItmWiring,
  ) {
    this.block = new RegisterBlock('itm', itmLayout, state);
    const r = (this.r = this.block.registers);
    this.fifo = new ItmFifo(state, core.scheduler, wiring.onData);
    this.timestamps = new ItmTimestamps(core, state, r, this.fifo);
    connectLock(r);
    r.TCR.bind({
      read: () => r.TCR.value | (this.fifo.length > 0 ? BUSY : 0),
      write: (value) => (r.TCR.value = value & ~BUSY),
    });
    r.TCR.onWrite(() => this.configure());
    r.TCR.onRead(() => {
      if (core.dataBus.isTransferring && ++this.readsWhileUntouched === READS_THAT_MEAN_PRINTING) {
        core.host.warn(Warning.off);
      }
    });
    core.scb.DEMCR.onWrite(() => this.configure());
  }

  get enabled(): boolean {
    return this.r.TCR.ITMENA === 1 && this.core.scb.DEMCR.TRCENA === 1;
  }

  get forwardsHardware(): boolean {
    return this.enabled && this.r.TCR.TXENA === 1;
  }

  get id(): number {
    return this.r.TCR.TRACEBUSID;
  }

  get length(): number {
    return this.fifo.length;
  }

  /** Call when what the timestamps count may have changed. */
  configure(): void {
    this.timestamps.configure(this.enabled, this.wiring.bitCycles());
  }

  /** Makes no more packets, so that the FIFO can run dry. */
  disable(): void {
    this.r.TCR.ITMENA = 0;
    this.configure();
  }

  hardwarePacket(discriminator: number, size: AccessSize, payload: number): void {
    if (this.forwardsHardware) this.send('hardware', discriminator, size, (payload & sizeMask(size)) >>> 0);
  }

  synchronise(): void {
    if (!this.enabled || !this.r.TCR.SYNCENA) return;
    if (this.fifo.add(Origin.protocol, SYNCHRONISATION)) this.timestamps.afterSynchronisation();
  }

  waiting(count: number): number[] {
    return this.fifo.peek(count);
  }

  take(): number {
    const byte = this.fifo.take();
    this.timestamps.roomMade();
    return byte;
  }

  read(offset: number, size: AccessSize): number {
    return isStimulus(offset) ? this.peek(offset, size) : this.block.read(offset, size);
  }

  peek(offset: number, size: AccessSize): number {
    if (!isStimulus(offset)) return this.block.peek(offset, size);
    return Number(offset % 4 === 0 && this.fifo.hasRoom(Origin.software, LONGEST_PACKET));
  }

  steadyUntil(offset: number): number {
    return this.block.steadyUntil(offset);
  }

  write(offset: number, size: AccessSize, value: number): boolean {
    const { core, r } = this;
    const fromFirmware = core.data.storingAs !== undefined;
    const privileged = core.data.storingAs !== 'unprivileged';
    if (isStimulus(offset)) {
      this.stimulate(offset >> 2, size, value, privileged);
      return true;
    }
    this.readsWhileUntouched = Infinity;
    const register = offset & ~3;
    if (!core.scb.DEMCR.TRCENA) {
      // Turning off what is off already is no mistake.
      if (value !== 0) core.host.warn(Warning.unpowered);
    } else if (fromFirmware && r.LSR.LOCKED && register !== itmLayout.LAR.at) {
      core.host.warn(Warning.locked);
    } else if (privileged) {
      this.block.write(offset, size, value);
    } else if (register === itmLayout.TER.at) {
      const [before, kept] = [r.TER.value, this.privilegedPorts];
      this.block.write(offset, size, value);
      r.TER.value = (before & kept) | (r.TER.value & ~kept);
    }
    return true;
  }

  private get privilegedPorts(): number {
    let ports = 0;
    for (let group = 0; group < STIMULUS_PORTS / PORTS_PER_PRIVILEGE_BIT; group++) {
      if ((this.r.TPR.PRIVMASK >> group) & 1) ports |= 0xff << (PORTS_PER_PRIVILEGE_BIT * group);
    }
    return ports;
  }

  private stimulate(port: number, size: AccessSize, value: number, privileged: boolean): void {
    const { host } = this.core;
    if (!this.enabled && port === CONSOLE_PORT && this.readsWhileUntouched !== Infinity) host.warn(Warning.off);
    const open = this.r.TER.value & (privileged ? ~0 : ~this.privilegedPorts);
    if (!this.enabled || ((open >>> port) & 1) === 0) return;
    // At once, as a UART's bytes are, so that an exit or a reset cuts nothing off.
    if (port === CONSOLE_PORT) host.write(Uint8Array.from(littleEndian(value, size)));
    if (!this.send('software', port, size, value)) host.warn(Warning.overrun);
  }

  private send(origin: ItmPacket['origin'], address: number, size: AccessSize, value: number): boolean {
    const header = (address << 3) | (origin === 'hardware' ? FROM_HARDWARE : 0) | Math.min(size, 3);
    const accepted = this.fifo.add(Origin[origin], [header, ...littleEndian(value, size)]);
    if (accepted) this.timestamps.afterPacket();
    else this.fifo.markOverflow();
    for (const listener of this.listeners) listener({ origin, address, size, value, lost: !accepted });
    return accepted;
  }
}

function isStimulus(offset: number): boolean {
  return offset < 4 * STIMULUS_PORTS;
}
