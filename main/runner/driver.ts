import type { Speed } from '../protocol/requests';
import { Pacer } from './pacer';
import type { Simulation } from './simulation';

/** The longest that the worker goes without reading its messages. */
const sliceMs = 8;
/** The rest between paced slices. */
const restMs = 8;
/** In a sleep that no event will end, the clock on screen is brought up to date ever less often, down to this. */
const longestNapMs = 1000;
/** Fine sampling for a narrow chart stops at this many samples in a second of host time. */
const maxSampleRate = 5000;

export interface DriverListener {
  /** The simulated seconds between samples that the charts would like. */
  samplePeriod(): number;
  /** A slice has ended. */
  advanced(): void;
  /** So has the simulation's plan, and the driver with it. */
  stopped(): void;
}

/** Runs a simulation in short slices at a chosen speed. It stops by itself when the simulation's plan ends. */
export class Driver {
  private pacer: Pacer;
  private steps = 0;
  private cancelWake = () => {};

  constructor(
    private readonly simulation: Simulation,
    private readonly speed: Speed,
    private readonly listener: DriverListener,
  ) {
    this.pacer = this.paceFromNow();
    simulation.rouse();
    this.after(0, () => this.slice());
  }

  stop(): void {
    this.catchUpOnSleep();
    this.cancelWake();
  }

  /** Applies an outside input at the present moment, and resumes firmware that was waiting for one. */
  deliver(apply: () => void): void {
    const { kind } = this.simulation.condition;
    if (kind !== 'asleep' && kind !== 'input') return apply();
    this.catchUpOnSleep();
    apply();
    this.simulation.rouse();
    this.pacer = this.paceFromNow();
    this.cancelWake();
    this.after(0, () => this.slice());
  }

  catchUpOnSleep(): void {
    if (this.simulation.condition.kind !== 'asleep' || this.speed.kind === 'instructions') return;
    this.simulation.sleepUntil(this.pacer.due(performance.now()));
  }

  private paceFromNow(): Pacer {
    const { speed } = this;
    if (speed.kind === 'instructions') return new Pacer(speed.perSecond, performance.now(), this.steps);
    // Flat out has no pace of its own, so an endless sleep passes in real time.
    return new Pacer(speed.kind === 'ratio' ? speed.ratio : 1, performance.now(), this.simulation.seconds);
  }

  private slice(): void {
    const { simulation } = this;
    const waitMs = this.work();
    const { kind } = simulation.condition;
    if (!simulation.moving) return this.listener.stopped();
    if (simulation.searching || kind === 'executing' || kind === 'lockup') this.after(waitMs, () => this.slice());
    else if (kind === 'asleep' && this.speed.kind !== 'instructions') {
      this.pacer = this.paceFromNow();
      this.nap(2 * restMs);
    }
    this.listener.advanced();
  }

  private nap(napMs: number): void {
    this.after(napMs, () => {
      this.catchUpOnSleep();
      this.nap(Math.min(2 * napMs, longestNapMs));
      this.listener.advanced();
    });
  }

  /** Returns how long to wait for the next slice. */
  private work(): number {
    const startMs = performance.now();
    const advance = this.speed.kind === 'instructions' ? this.stepper(startMs) : this.runner(startMs);
    const { simulation } = this;
    const { kind } = simulation.condition;
    while (advance()) {
      if (!simulation.moving || simulation.condition.kind !== kind || performance.now() - startMs >= sliceMs) return 0;
    }
    if (this.speed.kind !== 'instructions') return restMs;
    return Math.max(restMs, this.pacer.waitFor(this.steps + 1, performance.now()));
  }

  private stepper(nowMs: number): () => boolean {
    this.pacer.forgiveLag(this.steps + 1, nowMs);
    return () => {
      if (this.steps + 1 > this.pacer.due(nowMs)) return false;
      this.steps++;
      this.simulation.creep();
      return true;
    };
  }

  private runner(nowMs: number): () => boolean {
    const { simulation, speed } = this;
    if (speed.kind !== 'ratio') return () => simulation.runTowards(Infinity, Infinity);
    this.pacer.forgiveLag(simulation.seconds, nowMs);
    const period = Math.max(this.listener.samplePeriod(), speed.ratio / maxSampleRate);
    return () => simulation.runTowards(this.pacer.due(nowMs), period);
  }

  private after(waitMs: number, wake: () => void): void {
    if (waitMs > 0) {
      const timer = setTimeout(wake, waitMs);
      this.cancelWake = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(wake);
      this.cancelWake = () => clearImmediate(immediate);
    }
  }
}
