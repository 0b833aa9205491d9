import type { Core } from '../../core/core';
import { onPrivateBus } from '../../memory/default-map';
import type { Processor } from '../../processor';
import type { DebugTarget } from './ahb-ap';

const PERIPHERAL_WORK_SECONDS = 0.001;

/**
 * The processor as a probe has it. A halt freezes the whole board, so that no watchdog bites at a breakpoint. But a
 * probe that programs flash or starts a PLL waits for it, so a write to a peripheral or a repeated read lets time pass.
 */
export class ProbeSocket implements DebugTarget {
  readonly core: Core;
  private lastPeripheralAddress: number | undefined;

  constructor(private readonly processor: Processor) {
    this.core = processor.core;
  }

  afterProbeAccess(address: number, write: boolean): void {
    const { bus, clocks } = this.core;
    const window = bus.windowAt(address);
    const isPeripheral = window?.device !== undefined && !onPrivateBus(address);
    const isWaiting = isPeripheral && (write || address === this.lastPeripheralAddress);
    if (isPeripheral) this.lastPeripheralAddress = address;
    const horizon = clocks.cycleAt(clocks.seconds + PERIPHERAL_WORK_SECONDS);
    if (isWaiting && this.core.debug.isHalted) this.processor.idle(horizon);
    this.processor.serveDebug(horizon);
  }

  /** SRST: the core is held in reset for as long as it is asserted. */
  setResetLine(asserted: boolean): void {
    this.processor.setResetLine(asserted);
    this.processor.serveDebug(this.core.scheduler.now);
  }
}
