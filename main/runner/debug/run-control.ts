import type { Motion, SessionStop } from '../../../emulator/debugger/session/debug-session';
import type { StopCause } from '../../protocol/debug';
import type { Speed } from '../../protocol/requests';
import { editsToSkipBkpt } from '../../servers/gdb/bkpt';
import { Driver } from '../driver';
import type { Simulation } from '../simulation';
import type { Plan } from './plans';
import type { WindowTraps } from './window-traps';

export interface ControlListener {
  samplePeriod(): number;
  /** `briefly` if it is likely to be at rest again before anyone could see it move. */
  started(briefly: boolean): void;
  advanced(): void;
}

/**
 * Starts and stops one simulation, at a speed, and knows why it last stopped. Whoever moves the machine does it
 * through this, so that the window stays in step.
 */
export class RunControl {
  /** Undefined while running. */
  cause: StopCause | undefined = { kind: 'reset' };
  /** Each hears of every stop. A pause or a single step has no `stop` of the session's. */
  readonly restListeners: ((stop: SessionStop | undefined) => void)[] = [];
  private driver: Driver | undefined;

  constructor(
    private readonly simulation: Simulation,
    private readonly traps: WindowTraps,
    private speed: Speed,
    private readonly listener: ControlListener,
  ) {}

  get running(): boolean {
    return this.driver !== undefined;
  }

  /** Replaces any motion under way. If it throws an error for the user, nothing has changed. */
  begin(plan: Plan): void {
    const { simulation } = this;
    if (simulation.searching) this.pause();
    this.driver?.catchUpOnSleep();
    simulation.begin(plan);
    if (!this.running) simulation.stopwatch.beginLap();
    this.traps.readWatched();
    this.drive();
  }

  /** One instruction, or the entry to a handler. */
  step(): void {
    this.pause();
    this.simulation.stopwatch.beginLap();
    this.simulation.step();
    this.rest(this.simulation.ended ? { kind: 'ended' } : { kind: 'stepped' });
  }

  /** Steps past the firmware's own BKPT as a probe does, if it rests at one. The move is an input, so a replay repeats it. */
  skipBkpt(): boolean {
    const { simulation } = this;
    if (this.running || simulation.ended || !simulation.stopsAtBkpt()) return false;
    const edits = editsToSkipBkpt(simulation.machine.processor.core);
    if (edits.length === 0) return false;
    for (const edit of edits) simulation.machine.input({ kind: 'core', edit });
    this.rest({ kind: 'stepped' });
    return true;
  }

  pause(): void {
    if (!this.running) return;
    const { searching } = this.simulation;
    this.abandon();
    this.simulation.cancel();
    this.rest({ kind: searching ? 'went-back' : 'paused' });
  }

  /** A debugger has reset the chip, which ends an exit or a lockup. */
  restAtReset(): void {
    this.simulation.rouse();
    this.rest({ kind: 'reset' });
  }

  /** Stops the clock, and tells nobody. */
  abandon(): void {
    this.driver?.stop();
    this.driver = undefined;
  }

  setSpeed(speed: Speed): void {
    this.speed = speed;
    if (this.running) this.drive();
  }

  /** Applies an outside input at the present moment, which a search of the past must first settle on. */
  deliver(apply: () => void): void {
    if (this.simulation.searching) this.pause();
    if (this.driver) this.driver.deliver(apply);
    else apply();
  }

  private drive(): void {
    const { simulation, listener } = this;
    const kind = simulation.session.motion?.kind;
    const isRun = kind === 'continue' || kind === 'run-to';
    this.abandon();
    this.cause = undefined;
    this.driver = new Driver(simulation, isRun ? this.speed : this.stepSpeed, {
      samplePeriod: () => listener.samplePeriod(),
      advanced: () => listener.advanced(),
      stopped: () => {
        this.driver = undefined;
        this.rest(this.causeOf(simulation.outcome, kind), simulation.outcome?.stop);
      },
    });
    listener.started(!isRun);
  }

  /** Slow motion is for watching a run. A step over a delay would never end in it. */
  private get stepSpeed(): Speed {
    const { speed, simulation } = this;
    if (simulation.searching || speed.kind === 'unlimited') return { kind: 'unlimited' };
    return { kind: 'ratio', ratio: Math.max(1, speed.kind === 'ratio' ? speed.ratio : 1) };
  }

  private rest(cause: StopCause, stop?: SessionStop): void {
    this.cause = cause;
    this.traps.retryWatchpoints();
    for (const listener of this.restListeners) listener(stop);
  }

  private causeOf(outcome: Simulation['outcome'], motion: Motion['kind'] | undefined): StopCause {
    if (!outcome) return { kind: 'ended' };
    const { stop, backwards, fault } = outcome;
    if (fault) return { kind: 'fault', outcome: fault.outcome, blamed: fault.location };
    switch (stop.reason) {
      case 'breakpoint':
      case 'watchpoint':
        return this.traps.causeOf(stop, backwards) ?? { kind: 'outside' };
      case 'arrived':
        if (motion === 'go-to-time') return { kind: 'went-back' };
        return { kind: backwards ? 'stepped-back' : motion === 'run-to' ? 'arrived' : 'stepped' };
      case 'history-start':
        return { kind: 'history-start' };
      case 'requested':
        return { kind: this.simulation.machine.processor.core.traps.isAtStrayBkpt ? 'bkpt' : 'outside' };
      default:
        return { kind: 'ended' };
    }
  }
}
