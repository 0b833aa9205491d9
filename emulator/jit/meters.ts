import { type Instruction, SP } from '../isa/instruction';
import { Layout, type LinearMemory } from '../memory/linear-memory';
import type { Profiler } from '../profile/profiler';
import { RECORD_WORDS, TransferLog } from '../profile/transfer-log';
import type { Passage } from '../timing/pipeline';
import { Exchange, readExchange, type StallCause, writeExchange } from './exchange';
import { type Code, i32, i64, local, type Value, ValueType } from './wasm/code';
import type { FunctionBody } from './wasm/function-body';

/** The instructions that have run since the last counter, the latest first. */
export interface Trail {
  readonly instruction: Instruction;
  readonly passage: Passage;
  readonly executes: boolean;
  readonly before: Trail | undefined;
}

/** A 64-bit counter in linear memory, and what its count means. */
export interface Counter {
  readonly index: number;
  readonly report: (count: number) => void;
}

const COUNTER_SIZE = 8;
const COUNTER_CAPACITY = (Layout.instructionCache - Layout.counters) / COUNTER_SIZE;
/** More than a batch of regions can need. */
const COUNTER_RESERVE = 200_000;
/** Every transfer but one that overlaps a load takes a cycle, so a slice this long cannot overfill the log. */
export const LONGEST_PROFILED_SLICE = (Layout.counters - Layout.transferLog) / (4 * RECORD_WORDS) / 2;

/**
 * How translated code is profiled. It counts its runs through each stretch whose cost is known, and logs each transfer
 * between functions. Here those become the profiler's figures.
 */
export class Meters {
  private readonly counts: Uint32Array;
  private readonly log: TransferLog;
  private readonly free: number[] = [];
  /** Counter 0 takes the counts that mean nothing. */
  private used = 1;

  constructor(
    readonly profiler: Profiler,
    linear: LinearMemory,
    private readonly exchange: Int32Array,
  ) {
    this.counts = new Uint32Array(linear.wasm.buffer, Layout.counters, 2 * COUNTER_CAPACITY);
    this.log = new TransferLog(linear.words(Layout.transferLog, (Layout.counters - Layout.transferLog) / 4));
  }

  get nearlyFull(): boolean {
    return this.used - this.free.length > COUNTER_CAPACITY - COUNTER_RESERVE;
  }

  allocate(report: Counter['report']): Counter {
    return { index: this.free.pop() ?? this.used++, report };
  }

  collect(counters: readonly Counter[]): void {
    const { counts } = this;
    for (const { index, report } of counters) {
      const count = counts[2 * index] + 2 ** 32 * counts[2 * index + 1];
      if (count > 0) report(count);
      counts[2 * index] = counts[2 * index + 1] = 0;
    }
  }

  release(counters: readonly Counter[]): void {
    this.collect(counters);
    for (const { index } of counters) this.free.push(index);
  }

  countTrail(trail: Trail | undefined, times: number): void {
    for (let step = trail; step; step = step.before) {
      this.profiler.addTranslated(step.instruction, step.passage, step.executes, times);
    }
  }

  /** `horizon` is the cycle at which the budget was 0. */
  drainLog(horizon: number): void {
    const { exchange } = this;
    this.log.follow(this.profiler.tree, exchange[Exchange.logLength] / 4, horizon);
    exchange[Exchange.logLength] = 0;
  }
}

export const addToCounter = (place: Value, amount: Code): Code =>
  i64.store(place, Layout.counters, i64.add(i64.load(place, Layout.counters), amount));

/** Emits the profiling code of one region. */
export class RegionMeters {
  readonly counters: Counter[] = [];
  private readonly pointer: number;

  constructor(
    private readonly meters: Meters,
    private readonly body: FunctionBody,
  ) {
    this.pointer = body.declare(ValueType.i32);
  }

  crossesFunctions({ address }: Instruction, target: number): boolean {
    const { functions } = this.meters.profiler;
    return functions.at(address) !== functions.at(target);
  }

  /** The place of a new counter of runs along `trail`. */
  counterFor(trail: Trail | undefined): number {
    return trail ? this.allocate((count) => this.meters.countTrail(trail, count)) : 0;
  }

  count(counter: Value, amount = i64.const(1)): void {
    if (counter === 0) return;
    const fixed = typeof counter === 'number';
    if (!fixed) this.body.emit(local.set(this.pointer, counter));
    this.body.emit(addToCounter(fixed ? counter : local.get(this.pointer), amount));
  }

  /** The place of a new counter of an instruction's stalls. */
  stallCounter(instruction: Instruction, cause: StallCause): number {
    return this.allocate((count) => this.meters.profiler.addStall(instruction, cause, count));
  }

  /** Adds a record to the `TransferLog`. */
  logTransfer(budget: Code, target: Value, kindOrReturn: number): void {
    const { body, pointer } = this;
    const sp = i32.load(0, Layout.r + 4 * SP);
    body.emit(local.set(pointer, readExchange(Exchange.logLength)));
    [budget, target, sp, kindOrReturn].forEach((word, index) =>
      body.emit(i32.store(local.get(pointer), Layout.transferLog + 4 * index, word)),
    );
    body.emit(writeExchange(Exchange.logLength, i32.add(local.get(pointer), 4 * RECORD_WORDS)));
  }

  private allocate(report: Counter['report']): number {
    const counter = this.meters.allocate(report);
    this.counters.push(counter);
    return COUNTER_SIZE * counter.index;
  }
}
