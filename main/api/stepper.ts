import { type Board, Machine, type MachineInput } from '../../boards';
import { parseDuration } from '../../boards/loader/quantities';
import { formatTime } from '../../boards/scenario/results';
import { explanationLines } from '../../emulator/debugger/faults/explanation';
import { explainFaults } from '../../emulator/debugger/faults/fault-explainer';
import type { Firmware } from '../../emulator/firmware';
import { hex } from '../../emulator/hex';
import type { Engine } from '../../emulator/options';
import { ConsoleText } from './console-text';
import type { Duration } from './types';

const MOST_FAULTS = 100;
/** The time between two looks at a condition is this share of the wait so far, within these bounds in seconds. */
const LOOK_INTERVAL = { share: 0.01, shortest: 1e-6, longest: 1e-4 };
/** A match that could grow is complete after this much silence, which is several characters at 9600 baud. */
const SILENCE_SECONDS = 0.01;

export interface Setup {
  board: Board;
  firmware: Firmware;
  engine: Engine;
  warnings: string[];
}

/** One of the two is infinite. Seconds are not turned into cycles, since firmware may change the clock's rate. */
interface Deadline {
  cycle: number;
  seconds: number;
}

/** Runs a machine for a test: to a deadline, or until something happens. */
export class Stepper {
  readonly machine: Machine;
  readonly console = new ConsoleText();
  readonly faults: string[] = [];
  exitCode: number | undefined;
  private awaitsInput = false;
  private stopsAtOutput = false;
  private lastOutputSeconds = 0;

  constructor({ board, firmware, engine, warnings }: Setup) {
    const onConsole = (bytes: Uint8Array) => {
      this.console.append(bytes);
      this.lastOutputSeconds = this.seconds;
      if (this.stopsAtOutput) this.machine.processor.core.traps.requestStop();
    };
    this.machine = new Machine({
      board,
      engine,
      logsInputs: false,
      onConsole,
      onWarning: (text) => warnings.push(text),
    });
    explainFaults(this.machine, firmware, (fault) => {
      if (this.faults.length < MOST_FAULTS) this.faults.push(explanationLines(fault).join('\n'));
    });
    this.machine.load(firmware);
  }

  get seconds(): number {
    return this.machine.processor.clocks.seconds;
  }

  input(input: MachineInput): void {
    this.machine.input(input);
    if (input.kind === 'console' || input.kind === 'reset') this.awaitsInput = false;
    if (input.kind === 'reset') this.exitCode = undefined;
  }

  deadlineIn(duration: Duration): Deadline {
    const seconds = typeof duration === 'string' ? parseDuration(duration.trim()) : undefined;
    if (seconds !== undefined) return { cycle: Infinity, seconds: this.seconds + seconds };
    const cycles = typeof duration === 'object' ? duration?.cycles : NaN;
    if (Number.isSafeInteger(cycles) && cycles >= 0) {
      return { cycle: this.machine.processor.scheduler.now + cycles, seconds: Infinity };
    }
    throw new Error(`a duration is a time such as "250ms", or { cycles: 1000 }, not ${JSON.stringify(duration)}`);
  }

  runTo(deadline: Deadline): void {
    while (this.canRunTo(deadline)) this.advance(deadline);
  }

  runToExit(within: Duration): number {
    this.runTo(this.deadlineIn(within));
    if (this.exitCode === undefined) throw this.failure('the firmware to exit', within);
    return this.exitCode;
  }

  runUntilTrue(condition: () => boolean, within: Duration): void {
    const [deadline, start] = [this.deadlineIn(within), this.seconds];
    const { share, shortest, longest } = LOOK_INTERVAL;
    while (!condition()) {
      if (!this.canRunTo(deadline)) throw this.failure(String(condition), within);
      const interval = Math.min(Math.max(share * (this.seconds - start), shortest), longest);
      const nextLook =
        this.machine.processor.scheduler.now + Math.ceil(interval * this.machine.processor.clocks.core.hz);
      this.advance({ ...deadline, cycle: Math.min(deadline.cycle, nextLook) });
    }
  }

  runUntilOutput(wanted: string | RegExp, within: Duration): string[] {
    const deadline = this.deadlineIn(within);
    return this.console.searching(wanted, (look) => {
      for (;;) {
        const found = look();
        const seconds = Math.min(deadline.seconds, found ? this.lastOutputSeconds + SILENCE_SECONDS : Infinity);
        const canRun = this.canRunTo({ ...deadline, seconds });
        if (found && !(found.mayGrow && canRun)) {
          found.consume();
          return found.texts;
        }
        if (!canRun) throw this.failure(typeof wanted === 'string' ? JSON.stringify(wanted) : String(wanted), within);
        this.advance({ ...deadline, seconds }, true);
      }
    });
  }

  private cycleOf({ cycle, seconds }: Deadline): number {
    return Math.min(cycle, this.machine.processor.clocks.cycleAt(seconds));
  }

  private canRunTo(deadline: Deadline): boolean {
    const standsStill = this.exitCode !== undefined || this.awaitsInput;
    return !standsStill && this.machine.processor.scheduler.now < this.cycleOf(deadline);
  }

  private advance(deadline: Deadline, stopsAtOutput = false): void {
    this.stopsAtOutput = stopsAtOutput;
    const stop = this.machine.run(deadline.cycle, deadline.seconds);
    if (stop.reason === 'asleep' || stop.reason === 'halted') this.machine.idle(this.cycleOf(deadline));
    if (stop.reason === 'exit') this.exitCode = stop.exitCode;
    if (stop.reason === 'input') this.awaitsInput = true;
    if (stop.reason === 'lockup') {
      throw this.withFault(`lockup at ${hex(stop.pc)} after ${formatTime(this.seconds)}. ${stop.cause}`);
    }
  }

  private failure(wanted: string, within: Duration): Error {
    const limit = typeof within === 'string' ? within : `${within.cycles} cycles`;
    let when = `at ${formatTime(this.seconds)}`;
    if (this.awaitsInput) when += ', with the firmware waiting for input';
    if (this.exitCode !== undefined) when += `, when the firmware exited with status ${this.exitCode}`;
    return this.withFault(`waited in vain for ${wanted} within ${limit}, and saw ${this.console.unmatched} (${when})`);
  }

  private withFault(message: string): Error {
    return new Error([message, ...this.faults.slice(-1)].join('\n'));
  }
}
