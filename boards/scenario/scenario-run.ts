import type { Stop } from '../../emulator/options';
import { type Move, movesOf } from './actions';
import { partCondition, pinCondition } from './board-conditions';
import { functionBudget, latencyBudget } from './budgets';
import type { Condition, Subject } from './condition';
import { type ExpectationResult, formatTime } from './results';
import { checkingEach, type Scenario, type Step } from './scenario';
import type { Expectation } from './schema';
import { Transcript } from './transcript';
import { variableCondition } from './variable-condition';

/** The time between two looks at a condition is this share of the wait so far, within these bounds in seconds. */
const LOOK_INTERVAL = { share: 0.01, shortest: 1e-6, longest: 1e-4 };

export type ScenarioStop =
  Extract<Stop, { reason: 'limit' | 'exit' | 'lockup' }> | { reason: 'scenario'; passed: boolean };

interface Check {
  step: Extract<Step, { expect: Expectation }>;
  condition: Condition;
  result: ExpectationResult;
}

/** Yields each cycle to which the machine must run before it can go on. */
type Script<Result> = Generator<number, Result, void>;

/**
 * Plays a scenario on a machine that has its firmware loaded, up to the first expectation that fails. It goes by
 * simulated time alone, so the outcome is the same however the run is cut into calls of `run`.
 */
export class ScenarioRun {
  private readonly transcript = new Transcript();
  private readonly checks: Check[];
  private readonly script: Script<boolean>;
  private progress: IteratorResult<number, boolean> | undefined;
  /** In simulated seconds, since the cycle moves when firmware changes the clock's rate. */
  private stepEnds = Infinity;
  private waiting: { check: Check; since: number } | undefined;
  /** Why time cannot pass. Typing ends a wait for `input`. */
  private standstill: Extract<Stop, { reason: 'exit' | 'input' }> | undefined;

  /** Throws a `ScenarioError` if the scenario names anything that the board or the firmware lacks. */
  constructor(
    readonly scenario: Scenario,
    private readonly subject: Subject,
  ) {
    const { steps } = scenario;
    const prepared = checkingEach(
      steps,
      (step) => ('action' in step ? movesOf(step.action, subject.machine) : this.checkFor(step)),
      (index, path) => steps[index].place(...path),
    );
    this.checks = prepared.filter((each): each is Check => !Array.isArray(each));
    this.script = this.play(prepared);
  }

  /** Give it all of the machine's console output. */
  hear(bytes: Uint8Array): void {
    this.transcript.append(bytes);
  }

  /** Stops with `exit` only if every step has passed, but the firmware has ended with a failure that none expected. */
  run(untilCycle = Infinity, untilSeconds = Infinity): ScenarioStop {
    const { machine } = this.subject;
    const { clocks, scheduler } = machine.processor;
    const reached = (cycle: number, seconds: number) => scheduler.now >= Math.min(cycle, clocks.cycleAt(seconds));
    for (this.progress ??= this.script.next(); !this.progress.done;) {
      if (reached(untilCycle, untilSeconds)) return { reason: 'limit' };
      const target = Math.min(this.progress.value, untilCycle);
      const targetSeconds = Math.min(this.stepEnds, untilSeconds);
      const stop = machine.run(target, targetSeconds);
      if (stop.reason === 'lockup') return stop;
      if (stop.reason === 'asleep') machine.idle(Math.min(target, clocks.cycleAt(targetSeconds)));
      if (stop.reason === 'exit' || stop.reason === 'input') this.standstill = stop;
      if (this.standstill || reached(this.progress.value, this.stepEnds)) this.progress = this.script.next();
      if (stop.reason === 'requested' && !this.progress.done) return { reason: 'limit' };
    }
    const [passed, { standstill }] = [this.progress.value, this];
    const exitExpected = this.checks.some(({ step }) => 'exit' in step.expect);
    if (passed && !exitExpected && standstill?.reason === 'exit' && standstill.exitCode !== 0) return standstill;
    return { reason: 'scenario', passed };
  }

  /** One for each expectation, as things stand. */
  results(): ExpectationResult[] {
    return this.checks.map((check) => {
      if (check !== this.waiting?.check) return check.result;
      const seconds = this.seconds - this.waiting.since;
      return { ...check.result, outcome: 'unfinished', seconds, message: this.complaint(check, false) };
    });
  }

  private get seconds(): number {
    return this.subject.machine.processor.clocks.seconds;
  }

  private checkFor(step: Check['step']): Check {
    const condition = this.conditionFor(step.expect);
    const name = step.name ?? `line ${step.line}: expect ${condition.wanted}`;
    return { step, condition, result: { name, line: step.line, outcome: 'skipped', seconds: 0 } };
  }

  private conditionFor(expect: Expectation): Condition {
    if ('console' in expect) return this.transcript.contains(expect.console);
    if ('matches' in expect) return this.transcript.matches(expect.matches);
    if ('pin' in expect) return pinCondition(expect, this.subject);
    if ('part' in expect) return partCondition(expect, this.subject);
    if ('variable' in expect) return variableCondition(expect, this.subject);
    if ('function' in expect) return functionBudget(expect, this.subject);
    if ('latency' in expect) return latencyBudget(expect, this.subject);
    const status = () => (this.standstill?.reason === 'exit' ? this.standstill.exitCode : undefined);
    return {
      wanted: `the firmware to exit with status ${expect.exit}`,
      look: () => (status() === undefined ? 'waiting' : status() === expect.exit ? 'met' : 'failed'),
      seen: () => (status() === undefined ? 'no exit' : `status ${status()}`),
    };
  }

  private *play(steps: readonly (Move[] | Check)[]): Script<boolean> {
    for (const step of steps) {
      if (Array.isArray(step)) yield* this.perform(step);
      else if (!(yield* this.verify(step))) return false;
    }
    return true;
  }

  private *perform(moves: readonly Move[]): Script<void> {
    for (const move of moves) {
      if (typeof move === 'number') {
        yield* this.pass(move, () => false);
        continue;
      }
      this.subject.machine.input(move);
      if (move.kind === 'console' && this.standstill?.reason === 'input') this.standstill = undefined;
    }
  }

  private *verify(check: Check): Script<boolean> {
    const { step, condition, result } = check;
    const since = this.seconds;
    this.waiting = { check, since };
    let verdict = condition.look();
    const isSettled = () => (verdict = condition.look()) !== 'waiting';
    // A waveform moves a pin with no event, so sleep is no reason to look away from one.
    if (verdict === 'waiting') yield* this.pass(step.within, isSettled, !('pin' in step.expect));
    condition.finish?.();
    this.waiting = undefined;
    result.seconds = this.seconds - since;
    result.outcome = verdict === 'met' ? 'passed' : 'failed';
    if (verdict !== 'met') result.message = this.complaint(check, verdict === 'waiting');
    return verdict === 'met';
  }

  /** Lets time pass until `isOver`. It looks after each of many short stretches. */
  private *pass(seconds: number, isOver: () => boolean, skipsSleep = true): Script<void> {
    const { processor } = this.subject.machine;
    const { clocks, scheduler } = processor;
    const { share, shortest, longest } = LOOK_INTERVAL;
    const start = clocks.seconds;
    let quietUntil = 0;
    this.stepEnds = start + seconds;
    while (this.standstill === undefined && scheduler.now < clocks.cycleAt(this.stepEnds)) {
      const interval = Math.min(Math.max(share * (clocks.seconds - start), shortest), longest);
      const nextLook = Math.max(scheduler.now + Math.ceil(interval * clocks.core.hz), quietUntil);
      const [awakeCycles, nextEvent] = [scheduler.now - processor.core.tally.sleep, scheduler.nextDue];
      yield nextLook;
      if (isOver()) return;
      const sleptThrough =
        scheduler.now - processor.core.tally.sleep === awakeCycles && scheduler.nextDue === nextEvent;
      quietUntil = skipsSleep && sleptThrough ? nextEvent : 0;
    }
  }

  private complaint({ step, condition }: Check, timedOut: boolean): string {
    const limit = timedOut && step.within > 0 ? ` within ${formatTime(step.within)}` : '';
    const { standstill } = this;
    let when = `at ${formatTime(this.seconds)}`;
    if (timedOut && standstill?.reason === 'input') when += ', with the firmware waiting for input';
    if (timedOut && standstill?.reason === 'exit')
      when += `, when the firmware exited with status ${standstill.exitCode}`;
    return `${step.place()}: wanted ${condition.wanted}${limit}, but saw ${condition.seen()} (${when})`;
  }
}
