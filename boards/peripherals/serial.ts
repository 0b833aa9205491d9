import type { Alarm } from '../../emulator/time/clock';
import type { ConsoleInput } from '../machine/console-input';
import type { Surroundings } from './peripheral';

/** What is at the far end of a UART. */
export interface SerialLine {
  send(byte: number): void;
  readonly input: ConsoleInput | undefined;
}

export const UNCONNECTED: SerialLine = { send() {}, input: undefined };

/** A one-byte buffer in front of a shift register. */
export class Transmitter {
  private readonly shifter;
  private readonly emptying: Alarm;

  /** `frameTicks` is how long a byte takes; `onEmpty` runs when the buffer has passed its byte on. */
  constructor(
    private readonly surroundings: Surroundings,
    private readonly frameTicks: () => number,
    private readonly onEmpty: () => void,
  ) {
    const { name, state, clock } = surroundings;
    this.shifter = state.record(`${name}.shifter`, { busyUntil: 0 });
    this.emptying = clock.alarm(`${name}.transmit`, () => this.shift());
  }

  get full(): boolean {
    return this.emptying.tick !== Infinity;
  }

  /**
   * The far end gets the byte at once, so that an exit or a reset cuts nothing off; only the flags take their time.
   * It gets an overrunning byte too, because firmware written for QEMU, whose UARTs are never busy, may not wait.
   */
  send(byte: number): void {
    const { serial, clock, warn } = this.surroundings;
    serial.send(byte);
    if (this.full) warn('a byte was written while the transmit buffer was full; a real UART would have lost it');
    else if (clock.now() < this.shifter.busyUntil) this.emptying.at(this.shifter.busyUntil);
    else this.shift();
  }

  private shift(): void {
    this.shifter.busyUntil = this.surroundings.clock.now() + this.frameTicks();
    this.onEmpty();
  }
}

export interface ReceiverOptions {
  enabled(): boolean;
  frameTicks(): number;
  onByte(byte: number): void;
}

/** A one-byte buffer, fed by a sender that waits for it to be read: each byte comes a frame after there is room. */
export class Receiver {
  /** The place in the input of the byte that was last received. It is held until someone takes it from there. */
  private readonly last;
  private readonly arrival: Alarm;
  private readonly input: ConsoleInput | undefined;

  constructor(
    { name, state, clock, serial }: Surroundings,
    private readonly options: ReceiverOptions,
  ) {
    this.input = serial.input;
    this.last = state.record(`${name}.receiver`, { place: -1 });
    this.arrival = clock.alarm(`${name}.receive`, () => {
      if (this.input?.first === undefined) return;
      this.last.place = this.input.taken;
      options.onByte(this.input.first);
    });
  }

  get full(): boolean {
    return this.last.place === this.input?.taken;
  }

  take(): void {
    if (this.full) this.input?.drop(1);
  }

  /** Call it whenever the input or the settings may have changed. */
  listen(): void {
    const expecting = this.input?.first !== undefined && !this.full && this.options.enabled();
    const underWay = this.arrival.tick !== Infinity;
    if (expecting && !underWay) this.arrival.after(this.options.frameTicks());
    if (underWay && !expecting) this.arrival.cancel();
  }
}
