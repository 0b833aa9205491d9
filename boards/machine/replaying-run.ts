import type { Stop } from '../../emulator/options';
import type { Processor } from '../../emulator/processor';
import { isBefore } from '../../emulator/time/moment';
import type { ConsoleInput } from './console-input';
import type { LoggedInput, MachineInput } from './input-log';
import type { Journal } from './journal';

const isTrap = ({ reason }: Stop) => reason === 'breakpoint' || reason === 'watchpoint' || reason === 'requested';

/** Runs a processor, and gives it each logged input that lies ahead at that input's own moment. */
export class ReplayingRun {
  constructor(
    private readonly processor: Processor,
    private readonly log: Journal<LoggedInput>,
    private readonly consoleInput: ConsoleInput,
    private readonly apply: (input: MachineInput) => void,
  ) {}

  get waiting(): boolean {
    const { cpu, debug } = this.processor.core;
    return cpu.sleep !== 'awake' || cpu.lockup !== undefined || cpu.stalls !== 0 || debug.isHalted;
  }

  run(untilCycle: number, untilSeconds = Infinity): Stop {
    const limit = () => Math.min(untilCycle, this.processor.clocks.cycleAt(untilSeconds));
    for (let next = this.replayDue(); next !== undefined && next.cycles <= limit(); next = this.replayDue()) {
      const stop = this.approach(next, untilSeconds);
      if (isTrap(stop) || (stop.reason !== 'limit' && !this.hasReached(next))) {
        this.replayDue();
        return stop;
      }
    }
    return this.log.next === undefined
      ? this.feeding(() => this.processor.run(untilCycle, untilSeconds))
      : this.runThrough(untilCycle, untilSeconds);
  }

  step(untilCycle: number): Stop {
    const bound = Math.min(untilCycle, this.replayDue()?.cycles ?? Infinity);
    if (bound !== Infinity && this.waiting) {
      // The processor's own step would wait past the bound. This one ends there, or at the next event.
      const quietUntil = Math.min(bound, this.processor.scheduler.nextDue);
      const stop = this.run(this.now + 1);
      return stop.reason === 'limit' && this.waiting ? this.run(quietUntil) : stop;
    }
    const stop = this.feeding(() => this.processor.step());
    this.replayDue();
    return stop;
  }

  idle(untilCycle: number): void {
    this.processor.idle(Math.min(untilCycle, this.log.next?.cycles ?? Infinity));
    this.replayDue();
  }

  private get now(): number {
    return this.processor.scheduler.now;
  }

  /** Answers semihosting reads from the console's queue, a line at a time as a terminal would. */
  private feeding(advance: () => Stop): Stop {
    const { consoleInput } = this;
    for (;;) {
      const stop = advance();
      if (stop.reason !== 'input') return stop;
      const line = consoleInput.takeLine();
      if (line.length > 0) this.processor.sendInput(line);
      else if (consoleInput.ended) this.processor.endInput();
      else return stop;
    }
  }

  private hasReached(logged: LoggedInput): boolean {
    if (this.now !== logged.cycles) return this.now > logged.cycles;
    const awaitsReset = this.processor.core.cpu.resetRequested && !logged.precedesReset;
    return !awaitsReset && !isBefore(this.processor.counters(), logged);
  }

  /** Applies the logged inputs whose moment has come, and returns the one after them. */
  private replayDue(): LoggedInput | undefined {
    for (let next = this.log.next; next !== undefined; next = this.log.next) {
      if (!this.hasReached(next)) return next;
      this.log.advance();
      this.apply(next.input);
    }
    return undefined;
  }

  /** Moves towards the moment of a logged input, and never past it. */
  private approach({ cycles }: LoggedInput, untilSeconds: number): Stop {
    return this.now === cycles ? this.feeding(() => this.processor.step()) : this.runThrough(cycles, untilSeconds);
  }

  /** Runs while a logged input lies ahead, which means that no wait is endless. */
  private runThrough(untilCycle: number, untilSeconds: number): Stop {
    const stop = this.feeding(() => this.processor.run(untilCycle, untilSeconds));
    if (stop.reason !== 'asleep' && stop.reason !== 'halted') return stop;
    this.processor.idle(Math.min(untilCycle, this.processor.clocks.cycleAt(untilSeconds)));
    return { reason: 'limit' };
  }
}
