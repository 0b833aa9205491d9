import type { Machine, MachineInput } from '../../../boards';
import { DebugSession, endsMotion, type Motion } from '../../../emulator/debugger/session/debug-session';
import type { Firmware } from '../../../emulator/firmware';
import type { Stop } from '../../../emulator/options';
import { GdbServer } from '../../servers/gdb/gdb-server';
import type { GdbTarget } from '../../servers/gdb/gdb-target';
import { tell } from '../messages';

const GOES_ON: Stop = { reason: 'limit' };

export interface GdbOptions {
  port: number;
  /** The option that rules out going backwards, if one does. */
  forwardOnlyFor: string | undefined;
}

/** A run under `--gdb`. It begins stopped, and waits for a client to start it. */
export class GdbRun implements GdbTarget {
  readonly session: DebugSession;
  readonly canRewind: boolean;
  isStopped = true;
  isKilled = false;
  private server!: GdbServer;
  /** Only the client has heard of it. The run does when the client has gone. */
  private withheldLockup: object | undefined;
  private isEndingSlice = false;
  private wake: (() => void) | undefined;

  private constructor(
    readonly machine: Machine,
    firmware: Firmware,
    canRewind: boolean,
  ) {
    this.canRewind = canRewind;
    this.session = new DebugSession(machine, firmware, canRewind ? {} : { budgetBytes: 0 });
  }

  static async open(machine: Machine, firmware: Firmware, { port, forwardOnlyFor }: GdbOptions): Promise<GdbRun> {
    const run = new GdbRun(machine, firmware, forwardOnlyFor === undefined);
    run.server = await GdbServer.listen(run, port);
    const { address, port: chosen } = run.server.address;
    const caveat = forwardOnlyFor === undefined ? '' : `, without reverse execution because of --${forwardOnlyFor}`;
    tell(`waiting for GDB on ${address}:${chosen}${caveat}`);
    return run;
  }

  /** Does a slice of what the client has asked for. The stops that are only its business come out as `limit`. */
  run(untilCycle: number, untilSeconds: number): Stop {
    const { lockup } = this.machine.processor.core.cpu;
    if (lockup && lockup === this.withheldLockup && !this.server.hasClient) {
      this.withheldLockup = undefined;
      return { reason: 'lockup', ...lockup };
    }
    const stop = this.session.advance(untilCycle, untilSeconds);
    const { traps, cpu } = this.machine.processor.core;
    // Continuing would pass over a breakpoint that is right here, so the client hears of that one.
    const goesOn = this.isEndingSlice && stop.reason === 'requested' && !traps.intercepts(cpu.pc);
    this.isEndingSlice = false;
    if (goesOn) return GOES_ON;
    if (!endsMotion(stop)) return stop as Stop;
    if (stop.reason === 'exit' || (stop.reason === 'lockup' && !this.server.hasClient)) return stop;
    this.withheldLockup = this.machine.processor.core.cpu.lockup;
    // A client that was dropped in the middle of a step leaves the run stopped for the next.
    this.isStopped = true;
    this.server.stopped(stop);
    return GOES_ON;
  }

  /** Ends the slice that is under way, and says whether it could. A step cannot be taken up again. */
  endSlice(): boolean {
    this.isEndingSlice = this.session.motion?.kind === 'continue';
    if (this.isEndingSlice) this.machine.processor.core.traps.requestStop();
    return this.isEndingSlice;
  }

  /** Resolves when a client next does something that the run should look at. */
  activity(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  /** Tells a waiting client that the program has ended with this status, if it has one. */
  close(status: number | undefined): void {
    if (status !== undefined) this.server.stopped({ reason: 'exit', exitCode: status });
    this.server.close();
  }

  input(input: MachineInput): void {
    this.machine.input(input);
  }

  resume(motion: Motion): void {
    this.session.begin(motion);
    this.isStopped = false;
    this.wake?.();
  }

  pause(): void {
    this.session.cancel();
    this.isStopped = true;
    this.wake?.();
  }

  kill(): void {
    this.isKilled = true;
    this.wake?.();
  }

  note(text: string): void {
    tell(text);
  }
}
