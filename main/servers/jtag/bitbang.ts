import type { Machine } from '../../../boards';
import { boundaryScanTaps } from '../../../boards/machine/boundary-scan';
import { ProbeSocket } from '../../../emulator/coresight/debug-port/probe-socket';
import { SwjDp } from '../../../emulator/coresight/debug-port/swj-dp';

const code = (letter: string) => letter.charCodeAt(0);
const NOT_A_COMMAND = /[^0-7RrstuBbQOocdefgZz]/;

/** OpenOCD's `remote_bitbang` protocol: each letter sets or reads the debug port's pins. One for each connection. */
export class Bitbang {
  hasQuit = false;
  private readonly socket: ProbeSocket;
  private readonly port: SwjDp;
  private clockLevel = 0;
  private tms = 1;
  private drivesSwdio = true;
  private holdsTapsInReset = false;

  constructor(machine: Machine) {
    this.socket = new ProbeSocket(machine.processor);
    this.port = new SwjDp(this.socket, boundaryScanTaps(machine));
  }

  /** Gives the answers to the reads. If any letter is not of the protocol, it does nothing and gives undefined. */
  execute(letters: string): string | undefined {
    if (NOT_A_COMMAND.test(letters)) return undefined;
    let answers = '';
    for (let index = 0; index < letters.length && !this.hasQuit; index++) {
      const letter = letters[index];
      if (letter === 'R') answers += this.port.tdo;
      else if (letter === 'c') answers += this.port.swdio ?? this.probeSwdio;
      else this.drive(letter);
    }
    return answers;
  }

  /** Lets go of SRST, as unplugging a probe does. */
  unplug(): void {
    this.socket.setResetLine(false);
  }

  private get probeSwdio(): number {
    return this.drivesSwdio ? this.tms : 1;
  }

  /** The LED's letters, and those that ask for a pause, have nothing to do. */
  private drive(letter: string): void {
    const above = (first: string) => code(letter) - code(first);
    if (letter <= '7') {
      this.drivesSwdio = true;
      this.setPins(above('0') >> 2, (above('0') >> 1) & 1, above('0') & 1);
    } else if (letter >= 'd' && letter <= 'g') {
      this.setPins(above('d') >> 1, above('d') & 1, 1);
    } else if (letter >= 'r') {
      if (letter !== 'z') this.setResets(above('r') >> 1 === 1, (above('r') & 1) === 1);
    } else if (letter === 'O' || letter === 'o') {
      this.drivesSwdio = letter === 'O';
    } else if (letter === 'Q') {
      this.hasQuit = true;
    }
  }

  private setPins(clock: number, tms: number, tdi: number): void {
    this.tms = tms;
    if (clock > this.clockLevel) this.port.clock(this.probeSwdio, tdi);
    if (this.holdsTapsInReset) this.port.resetTaps();
    this.clockLevel = clock;
  }

  private setResets(trst: boolean, srst: boolean): void {
    this.holdsTapsInReset = trst;
    if (trst) this.port.resetTaps();
    this.socket.setResetLine(srst);
  }
}
