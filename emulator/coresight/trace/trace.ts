import type { Core } from '../../core/core';
import type { AccessSize, Device } from '../../memory/device';
import type { CoreBlock } from '../../system/private-bus';
import { Base } from '../rom-table';
import { Etm } from './etm';
import { etmLayout } from './etm-layout';
import { Itm } from './itm';
import { itmLayout } from './itm-layout';
import { Tpiu, tpiuLayout } from './tpiu';
import type { TracePort } from './trace-port';

const BLOCK_SIZE = 0x1000;
const FIRST_ID = itmLayout.PID4.at;
const CONFIGURED_OUT: Device = { read: () => 0, write: () => true, peek: () => 0 };
const ETM_LOCKED = 'A write to the ETM was ignored, because it is locked: write 0xC5ACCE55 to its LAR first.';

/**
 * The ITM, the ETM and the TPIU. Like all debug logic they run on through a system reset. Build it after the SCB's
 * registers and before the DWT.
 */
export class Trace {
  /** Those that are present, for views. */
  readonly blocks: CoreBlock[] = [];
  readonly itm: Itm | undefined;
  private readonly etm: Etm | undefined;
  private readonly tpiu: Tpiu | undefined;

  constructor(private readonly core: Core) {
    const { options, scheduler } = core;
    const state = core.state.scope({ survivesReset: true });
    const onData = () => this.port?.wake();
    if (options.trace === 'etm') {
      const wiring = { onData, onTrigger: () => this.tpiu?.trigger(), isBypassed: () => !this.tpiu?.takesEtm };
      this.etm = new Etm(core, state, wiring);
    }
    if (options.trace !== 'none') {
      const bitCycles = () => this.tpiu?.bitCycles ?? 1;
      const itm = (this.itm = new Itm(core, state, { onData, bitCycles }));
      this.tpiu = new Tpiu(state, scheduler, itm, this.etm);
      this.tpiu.block.registers.ACPR.onWrite(() => itm.configure());
    }
    const { itm, tpiu, etm } = this;
    this.attach('ITM', 'Instrumentation trace macrocell', itmLayout, itm && this.hidingIds(itm, 1));
    this.attach('TPIU', 'Trace port interface unit', tpiuLayout, tpiu && this.hidingIds(tpiu.block, 0));
    this.attach('ETM', 'Embedded trace macrocell', etmLayout, etm && this.behindLock(etm));
  }

  /** The TPIU's bytes and lines. */
  get port(): TracePort | undefined {
    return this.tpiu?.port;
  }

  /** A packet from the DWT. The ITM drops it unless ITM_TCR lets it through. */
  hardwarePacket(discriminator: number, size: AccessSize, payload: number): void {
    this.itm?.hardwarePacket(discriminator, size, payload);
  }

  /** The DWT's SYNCTAP has come round. */
  synchronise(): void {
    this.itm?.synchronise();
    this.tpiu?.synchronise();
  }

  /** CMPMATCH[n], for the ETM. For a PC match, call it before the `retired` observers hear of that instruction. */
  comparatorMatched(comparator: number): void {
    this.etm?.comparatorMatched(comparator);
  }

  /** For after a run: turns the sources off, and lets time pass until the port has sent all that they held. */
  drain(): void {
    const { scheduler } = this.core;
    this.itm?.disable();
    this.etm?.disable();
    while (this.port?.busy) {
      scheduler.now = Math.max(scheduler.now, scheduler.nextDue);
      scheduler.catchUp();
    }
  }

  private attach(name: keyof typeof Base, title: string, registers: CoreBlock['registers'], device?: Device) {
    const base = Base[name];
    this.core.bus.attach(name, base, BLOCK_SIZE, device ?? CONFIGURED_OUT);
    if (device) this.blocks.push({ name, title, base, registers });
  }

  /** On silicon the IDs read as `unpowered` until DEMCR.TRCENA is set. */
  private hidingIds(device: Required<Device>, unpowered: number): Device {
    const isHidden = (offset: number) => offset >= FIRST_ID && !this.core.scb.DEMCR.TRCENA;
    return {
      read: (offset, size) => (isHidden(offset) ? unpowered : device.read(offset, size)),
      peek: (offset, size) => (isHidden(offset) ? unpowered : device.peek(offset, size)),
      write: (offset, size, value) => device.write(offset, size, value),
      steadyUntil: (offset) => device.steadyUntil(offset),
    };
  }

  private behindLock(etm: Etm): Device {
    const { block } = etm;
    return {
      read: (offset, size) => block.read(offset, size),
      peek: (offset, size) => block.peek(offset, size),
      write: (offset, size, value) => {
        const fromFirmware = this.core.data.storingAs !== undefined;
        if (!etm.locked || !fromFirmware || offset === etmLayout.LAR.at) return block.write(offset, size, value);
        this.core.host.warn(ETM_LOCKED);
        return true;
      },
    };
  }
}
