import type { Device } from '../../emulator/memory/device';
import type { StateRegistry } from '../../emulator/state/state-registry';
import type { Clock, ClockTree } from '../../emulator/time/clock';
import type { ClockConnection } from '../board';
import { type Diagnostics, spinDetector } from '../machine/diagnostics';
import { behindApbBridge } from './apb-bridge';

/** One peripheral's clock and reset line, as the chip's clock controller works them. */
export class ClockBranch {
  readonly clock: Clock;
  private readonly gate;

  constructor(
    readonly name: string,
    readonly connection: ClockConnection & { resetBit: number | undefined },
    /** Whether it takes its bus's timer clock. */
    readonly isTimer: boolean,
    private readonly clocks: ClockTree,
    /** The peripheral's own scope. */
    private readonly state: StateRegistry,
  ) {
    this.clock = clocks.create(`peripheral.${name}`, 0, state);
    this.gate = state.record(
      `gate.${name}`,
      { open: connection.gates.length === 0, held: false },
      { survivesReset: true },
    );
  }

  get open(): boolean {
    return this.gate.open;
  }

  /** `open` is whether the bus reaches the registers. In a low-power mode it may be so at 0 Hz. */
  supply(open: boolean, hz: number): void {
    this.gate.open = open;
    if (hz !== this.clock.hz) this.clocks.setRate(this.clock, hz);
  }

  holdInReset(held: boolean): void {
    const asserted = held && !this.gate.held;
    this.gate.held = held;
    if (asserted) this.state.reset();
  }

  pulseReset(): void {
    this.state.reset();
  }

  /** The device behind its gate: with the clock off it reads 0, and writes are lost. */
  guard(device: Device, base: number, diagnostics: Diagnostics): Device {
    const { name, gate } = this;
    const { bus, gates } = this.connection;
    const remedy = `set bit ${gates[0]} of RCC_${bus}ENR first`;
    const spin = spinDetector(diagnostics, name, base, `its clock is off, so it reads 0; ${remedy}`);
    const gated: Device = {
      peek: (offset, size) => (gate.open ? device.peek(offset, size) : 0),
      steadyUntil: (offset) => (gate.open ? (device.steadyUntil?.(offset) ?? 0) : 0),
      read(offset, size) {
        if (gate.open) return device.read(offset, size);
        spin(offset);
        return 0;
      },
      write(offset, size, value) {
        if (gate.open && !gate.held) return device.write(offset, size, value);
        if (gate.open) diagnostics.once(`${name} held`, `${name}: a write was lost, since RCC holds it in reset`);
        else diagnostics.once(`${name} off`, `${name}: a write was lost, since its clock is off; ${remedy}`);
        return true;
      },
    };
    return bus.startsWith('AHB') ? gated : behindApbBridge(gated);
  }
}
