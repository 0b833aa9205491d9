import type { Site } from '../core/site';
import type { Passage, PipelineState } from '../timing/pipeline';
import { Reason } from '../timing/reasons';
import {
  afterStall,
  BUDGET_SHIFT,
  budgetIn,
  Exchange,
  LSU_SHIFT,
  pipelineIn,
  readExchange,
  type StallCause,
  writeExchange,
} from './exchange';
import { Parameter } from './linker';
import type { RegionMeters, Trail } from './meters';
import { call, type Code, i32, i64, local, select, type Value, ValueType } from './wasm/code';
import type { FunctionBody } from './wasm/function-body';

/** Cycles that have passed but are not yet in the ticks. */
export interface Debt {
  readonly cycles: number;
  readonly cpi: number;
  readonly lsu: number;
}

/** One way in which the code may have come here. Where there are several, a local holds the `key` of the true one. */
export interface History extends Debt {
  readonly key: number;
  readonly pipeline: PipelineState;
  /** While profiling: what has run and is not yet counted. */
  readonly trail: Trail | undefined;
}

/** What is owed where paths meet, by the state of the pipeline. */
export type Debts = (state: PipelineState) => Debt;

export const NO_DEBT: Debt = { cycles: 0, cpi: 0, lsu: 0 };
const NO_DEBTS: Debts = () => NO_DEBT;

export function plus(a: Debt, b: Debt, times = 1): Debt {
  return { cycles: a.cycles + times * b.cycles, cpi: a.cpi + times * b.cpi, lsu: a.lsu + times * b.lsu };
}

/** With the cycles of the `words` that it transfers. */
export function costOf({ issue, refill }: Passage, words: number): Debt {
  const [cycles, lsu] = [issue.cycles + words + refill.cycles, issue.lsu + words + refill.lsu];
  return { cycles, cpi: issue.cpi + refill.cpi, lsu };
}

/** Every history is made here, so that all have one shape. */
function history({ cycles, cpi, lsu }: Debt, key: number, pipeline: PipelineState, trail?: Trail): History {
  return { cycles, cpi, lsu, key, pipeline, trail };
}

/** Exact, since a debt is a few hundred cycles at most. */
const ticksFor = ({ cycles, cpi, lsu }: Debt) => -cycles * 2 ** BUDGET_SHIFT + lsu * 2 ** LSU_SHIFT + cpi;
const sameDebt = (a: Debt, b: Debt) => a.cycles === b.cycles && a.cpi === b.cpi && a.lsu === b.lsu;
const TICKS = local.get(Parameter.ticks);
const LOST_OVERLAP: Debt = { cycles: 1, cpi: 0, lsu: 1 };

/** Runs the timing model at translation time, so that a stretch of code costs one addition when it runs. */
export class Cycles {
  histories: readonly History[] = [];
  private readonly key: number;

  constructor(
    private readonly body: FunctionBody,
    private readonly settings: number,
    private readonly meters: RegionMeters | undefined,
    /** The one being translated. */
    public site: Site,
  ) {
    this.key = body.declare(ValueType.i32);
  }

  /** At the start of a function, whose caller gives the context. */
  enter(states: readonly PipelineState[]): void {
    this.arrive(states);
    if (states.length > 1) this.body.emit(local.set(this.key, pipelineIn(local.get(Parameter.context))));
  }

  /** Where paths meet. Each of them has called `depart` with the same debts. */
  arrive(states: Iterable<PipelineState>, debts = NO_DEBTS): void {
    this.histories = [...new Set(states)].map((pipeline) => history(debts(pipeline), pipeline, pipeline));
  }

  /** Gives the states that the pipeline may be in. `told` is false if it is the only one that any path can bring. */
  depart(debts: Debts, told = true): PipelineState[] {
    this.pay(debts);
    if (told) this.body.emit(local.set(this.key, this.pipeline()));
    return this.histories.map(({ pipeline }) => pipeline);
  }

  /** Brings the ticks up to date, but for `left`. */
  pay(left = NO_DEBTS): void {
    const { histories } = this;
    const isPaid = histories.every((each) => sameDebt(each, left(each.pipeline)));
    if (!isPaid) {
      const payment = this.choose((each) => ticksFor(each) - ticksFor(left(each.pipeline)), i64.const);
      this.body.emit(local.set(Parameter.ticks, i64.add(TICKS, payment)));
    }
    this.meters?.count(this.counter());
    if (!isPaid || this.meters)
      this.histories = histories.map(({ key, pipeline }) => history(left(pipeline), key, pipeline));
  }

  /** Makes the debt the same whatever the history, and gives it. */
  levelDebt(): Debt {
    const [debt] = this.histories;
    this.pay(() => debt);
    return debt;
  }

  pipeline(transform = (state: PipelineState) => state): Value {
    return this.choose((each) => transform(each.pipeline), Number);
  }

  /** Once the instruction has run. */
  nextPipeline(): Value {
    return this.choose((each) => this.passage(each, true).next, Number);
  }

  /** The most that the instruction's fixed costs come to. */
  worstCase(mayBeSkipped: boolean): number {
    let worst = 0;
    for (const each of this.histories) {
      const { issue, refill } = this.passage(each, true);
      worst = Math.max(worst, issue.cycles + refill.cycles, mayBeSkipped ? this.passage(each, false).issue.cycles : 0);
    }
    return worst + this.site.instruction.words;
  }

  /** 1 if the instruction starts during the last one's data cycle. */
  overlaps(): Value {
    return this.choose((each) => Number((this.passage(each, true).reasons & Reason.overlapped) !== 0), Number);
  }

  charge(executes: boolean): void {
    if (this.site.instruction.op === 'it') {
      const folded = this.choose((each) => this.passage(each, executes).issue.folded, Number);
      if (folded !== 0) this.body.emit(writeExchange(Exchange.folded, i32.add(readExchange(Exchange.folded), folded)));
    }
    this.moveOn(this.histories.map((each) => this.after(each, executes)));
  }

  /** Charges an instruction whose `condition` chooses its result without a branch. Gives false if its cost forbids that. */
  chargeEitherWay(condition: Code): boolean {
    const [run, skipped] = [true, false].map((executes) => this.histories.map((each) => this.after(each, executes)));
    if (!run.every((each, index) => sameDebt(each, skipped[index]))) return false;
    const eitherWay = (valueOf: () => Value) => {
      const [ifRun, ifSkipped] = [run, skipped].map((histories) => ((this.histories = histories), valueOf()));
      return ifRun === ifSkipped ? ifRun : select(condition, ifRun, ifSkipped);
    };
    this.meters?.count(eitherWay(() => this.counter()));
    const pipeline = eitherWay(() => this.pipeline());
    this.histories = run.map((each) => history(each, each.key, each.pipeline));
    const debt = this.levelDebt();
    if (typeof pipeline !== 'number') this.body.emit(local.set(this.key, pipeline));
    const states = [...run, ...skipped].map((each) => each.pipeline);
    this.arrive(states, () => debt);
    return true;
  }

  /** After the interpreter has run the instruction and counted its cycles. */
  skip(): void {
    this.moveOn(this.histories.map((each) => history(NO_DEBT, each.key, this.passage(each, true).next)));
  }

  /** Adds a cycle to each history in which the instruction `overlaps`. */
  loseOverlap(): void {
    if (this.meters) return this.stall(this.overlaps(), 'lsu');
    this.histories = this.histories.map((each) =>
      this.passage(each, true).reasons & Reason.overlapped
        ? history(plus(each, LOST_OVERLAP), each.key, each.pipeline)
        : each,
    );
  }

  /** Cycles that depend on data. */
  stall(cycles: Value, cause: StallCause): void {
    this.meters?.count(this.meters.stallCounter(this.site.instruction, cause), i64.fromU(cycles));
    const amount = typeof cycles === 'number' ? cycles : i64.fromU(cycles);
    this.body.emit(local.set(Parameter.ticks, afterStall(TICKS, amount, cause)));
  }

  /** Calls a function of (ticks, profile counter, ...args) that counts a stall, and gives the ticks after it. */
  stallIn(imported: number, cause: StallCause, ...args: Value[]): void {
    const counter = this.meters?.stallCounter(this.site.instruction, cause) ?? 0;
    this.body.emit(local.set(Parameter.ticks, call(imported, TICKS, counter, ...args)));
  }

  /** The cycles that have passed but are not yet in the ticks. */
  debt(): Value {
    return this.choose(({ cycles }) => cycles, Number);
  }

  /** The cycles that are left, as of now. */
  budget(): Code {
    return i32.sub(budgetIn(TICKS), this.debt());
  }

  /** `least` is an i64. */
  isOverdrawn(least: Code): Code {
    this.pay();
    return i64.ltS(TICKS, least);
  }

  /** For an exit. */
  publish(): void {
    if (this.histories.length > 1) this.body.emit(writeExchange(Exchange.pipelineKey, local.get(this.key)));
  }

  private passage({ pipeline }: History, executes: boolean): Passage {
    return this.site.usualPassage(pipeline, executes, this.settings);
  }

  private after(before: History, executes: boolean): History {
    const { instruction } = this.site;
    const passage = this.passage(before, executes);
    const trail = this.meters && { instruction, passage, executes, before: before.trail };
    return history(plus(before, costOf(passage, executes ? instruction.words : 0)), before.key, passage.next, trail);
  }

  /** The place of a new profile counter for the true history's trail. */
  private counter(): Value {
    return this.choose(({ trail }) => this.meters?.counterFor(trail) ?? 0, Number);
  }

  /** Histories that have led to the same state need no longer be told apart. */
  private moveOn(histories: History[]): void {
    this.histories = histories;
    const { pipeline } = histories[0];
    if (histories.length === 1 || histories.some((other) => other.pipeline !== pipeline)) return;
    const debt = this.levelDebt();
    this.arrive([pipeline], () => debt);
  }

  /** Code that picks the true history's value. */
  private choose(valueOf: (history: History) => number, encode: (value: number) => Value): Value {
    const { histories } = this;
    const usual = valueOf(histories[0]);
    let choice = encode(usual);
    for (let index = 1; index < histories.length; index++) {
      const value = valueOf(histories[index]);
      if (value !== usual) choice = select(i32.eq(local.get(this.key), histories[index].key), encode(value), choice);
    }
    return choice;
  }
}
