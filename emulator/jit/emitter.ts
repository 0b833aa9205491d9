import type { Site } from '../core/site';
import type { Core, Derived } from '../core/core';
import { Paid } from '../core/interpreter';
import { advanceItState, type Instruction, LR, NONE, PC, SP } from '../isa/instruction';
import { Layout } from '../memory/linear-memory';
import type { AccessMode } from '../memory/permissions';
import type { PipelineState } from '../timing/pipeline';
import { Budget, type Spending } from './budget';
import { Cycles, type History } from './cycles';
import { DataBusMirror, type Whereabouts } from './data-bus';
import { CHECK_INTERVAL, Exchange, exchangeOffset, leaveAs, Left } from './exchange';
import { type Exit, EXIT_BITS } from './exit';
import { ALL_FLAGS, Flags, type FlagState, handedOver } from './flags';
import { FlashStamps } from './flash-stamps';
import { type Destinations, Import, Parameter, PARAMETER_COUNT } from './linker';
import { type Meters, RegionMeters } from './meters';
import { moved, type Reach } from './reach';
import type { ReadConstant, Step } from './region';
import { RegisterFile } from './register-file';
import { call, type Code, i32, i64, local, returns, select, type Value, ValueType } from './wasm/code';
import { FunctionBody, type Label } from './wasm/function-body';

/** Bits of `Emitter.assured`: checks that need not be made again. */
export const Assured = { floatReady: 1, floatFast: 2, dividerFree: 4, floatOrder: 8 } as const;

/** All that is known, at translation time, about one point in the code. */
export interface Knowledge {
  readonly registers: number;
  readonly floats: number;
  readonly withheldRegisters: number;
  readonly withheldFloats: number;
  readonly flags: FlagState;
  readonly reaches: readonly Reach[];
  readonly lastAccess: Whereabouts;
  readonly link: number | undefined;
  readonly histories: readonly History[];
  readonly assured: number;
  readonly spent: Spending;
  readonly stamps: number;
}

/** Translates an instruction whose condition holds. All its guards come before it changes anything. */
export type Emit = (emitter: Emitter, instruction: Instruction) => void;

/** What a translation is made with. */
export interface Commission {
  readonly core: Core;
  readonly slot: number;
  readonly readConstant: ReadConstant;
  readonly destinations: Destinations;
  readonly meters: Meters | undefined;
}

const TICKS = local.get(Parameter.ticks);

export const readDerived = (word: (typeof Derived)[keyof typeof Derived]): Code =>
  i32.load(0, Layout.derived + 4 * word);

/** The state of one function's translation, and the moves that all instructions are made of. */
export class Emitter {
  readonly body = new FunctionBody(PARAMETER_COUNT);
  readonly registers = new RegisterFile(this.body, Layout.r, ValueType.i32);
  readonly floats = new RegisterFile(this.body, Layout.s, ValueType.f32);
  readonly flags = new Flags(this.body);
  readonly budget = new Budget();
  readonly core: Core;
  readonly readConstant: ReadConstant;
  readonly cycles: Cycles;
  readonly dataBus: DataBusMirror;
  readonly stamps: FlashStamps;
  readonly meters: RegionMeters | undefined;
  readonly mode: AccessMode;
  readonly exits: Exit[] = [];
  /** The branches to code that has run but is not in the region. */
  readonly waysOut: { site: Site; pipeline: PipelineState }[] = [];
  /** A local: while that is `Assured`, 0, 1 or 2 as the last VCMP found less, equal or greater. */
  readonly floatOrder = this.body.declare(ValueType.i32);
  /** The steps of the block being translated. */
  block: readonly Step[] = [];
  /** It is in a loop that carries the flags from round to round in locals. */
  carriesFlags = false;
  assured = 0;
  /** While set, `set` keeps the old value unless this holds. */
  predicate: Code | undefined;
  /** While set, a failed guard goes here and does not exit. */
  fallback: Label | undefined;
  /** Set by an instruction that has paid its own cycles. */
  charged = false;
  paid: number = Paid.nothing;
  /** Set by an instruction that has more to do once it is charged. */
  whenCharged: (() => void) | undefined;
  /** While set, a call or return that goes here stays in the region. */
  staysFor: number | undefined;
  /** What LR holds, if that is known. */
  link: number | undefined;
  private reaches: readonly Reach[] = [];
  private readonly temporaries: { type: ValueType; index: number; inUse: boolean }[] = [];

  constructor(
    readonly commission: Commission,
    public step: Step,
  ) {
    const { core, meters } = commission;
    this.core = core;
    this.readConstant = commission.readConstant;
    this.meters = meters && new RegionMeters(meters, this.body);
    this.mode = core.mode;
    this.cycles = new Cycles(this.body, core.settings, this.meters, step.site);
    this.dataBus = new DataBusMirror(this.body, this.cycles, core);
    this.stamps = new FlashStamps(this.body, this.cycles, core.flash.isActive);
  }

  get isTroubled(): boolean {
    return this.step.site.isTroubled;
  }

  get knowledge(): Knowledge {
    return {
      registers: this.registers.cached,
      floats: this.floats.cached,
      withheldRegisters: this.registers.withheld,
      withheldFloats: this.floats.withheld,
      flags: this.flags.state,
      reaches: this.reaches,
      lastAccess: this.dataBus.lastKnown,
      link: this.link,
      histories: this.cycles.histories,
      assured: this.assured,
      spent: this.budget.spent,
      stamps: this.stamps.taken,
    };
  }

  set knowledge(known: Knowledge) {
    this.registers.cached = known.registers;
    this.floats.cached = known.floats;
    this.registers.withheld = known.withheldRegisters;
    this.floats.withheld = known.withheldFloats;
    this.flags.state = known.flags;
    this.reaches = known.reaches;
    this.link = known.link;
    this.dataBus.lastKnown = known.lastAccess;
    this.cycles.histories = known.histories;
    this.assured = known.assured;
    this.budget.spent = known.spent;
    this.stamps.taken = known.stamps;
  }

  begin(step: Step): void {
    this.step = step;
    this.cycles.site = step.site;
    this.charged = false;
    this.registers.shortLived = this.floats.shortLived = 0;
    this.paid = Paid.nothing;
    this.whenCharged = undefined;
    this.dataBus.begin();
    for (const temporary of this.temporaries) temporary.inUse = false;
  }

  /** An operand that is absent counts as 0. */
  get(register: number): Value {
    if (register === PC) return this.step.instruction.address + 4;
    return register === NONE ? 0 : this.registers.get(register);
  }

  set(register: number, value: Value, aligned = false): void {
    const legal = register === SP && !aligned ? i32.and(value, ~3) : value;
    this.registers.set(register, this.predicate ? select(this.predicate, legal, this.get(register)) : legal);
    if (register === LR) this.link = typeof value === 'number' && !this.predicate ? value : undefined;
    if (this.reachOf(register)) this.reaches = this.reaches.filter((reach) => reach.register !== register);
  }

  /** Sets a register to another plus a constant, and keeps what is known of the memory that it points at. */
  setOffset(register: number, base: number, distance: number): void {
    const reach = this.reachOf(base);
    const aligned = base === SP && distance % 4 === 0;
    this.set(register, i32.add(this.get(base), distance), aligned);
    if (reach && !this.predicate && (register !== SP || aligned)) this.learn(moved(reach, register, distance | 0));
  }

  reachOf(register: number): Reach | undefined {
    for (const reach of this.reaches) if (reach.register === register) return reach;
    return undefined;
  }

  learn(reach: Reach): void {
    this.reaches = [...this.reaches.filter(({ register }) => register !== reach.register), reach];
  }

  /** A local, until the end of the instruction. */
  temporary(type: ValueType = ValueType.i32): number {
    let temporary = this.temporaries.find((each) => each.type === type && !each.inUse);
    if (!temporary) this.temporaries.push((temporary = { type, index: this.body.declare(type), inUse: false }));
    temporary.inUse = true;
    return temporary.index;
  }

  /** Evaluates now, for use until the end of the instruction. */
  keep(value: Value, type?: ValueType): Code {
    const index = this.temporary(type);
    this.body.emit(local.set(index, value));
    return local.get(index);
  }

  /** If the condition holds, the interpreter runs this instruction instead. */
  guard(fails: Value): void {
    if (this.fallback !== undefined) this.body.branchIf(fails, this.fallback);
    else this.body.leaveIf(fails, () => this.exitBefore(this.step.instruction.branches ? 'final' : 'guard'));
  }

  exitBefore(kind: Exit['kind']): void {
    const { site, instruction, itState } = this.step;
    this.exit(instruction.address, itState, kind, site, this.paid);
  }

  exitForHoisting({ instruction, site }: Step): void {
    this.exit(instruction.address, 0, 'hoisted', site, Paid.nothing);
  }

  /** After an access to a device, once it is charged. */
  exitAfter(kind: Exit['kind'] = 'eventful'): void {
    const { site, instruction, itState } = this.step;
    this.exit(instruction.next, advanceItState(itState), kind, site);
  }

  exit(address: number, itState: number, kind: Exit['kind'], cause?: Site, paid?: number): void {
    const { stores, forms } = this.flags.forExit();
    const { histories } = this.cycles;
    const number = this.exits.push({ address, itState, flagForms: forms, histories, kind, cause, paid, taken: 0 }) - 1;
    this.registers.publish();
    this.floats.publish();
    this.dataBus.publish();
    this.cycles.publish();
    this.body.emit(stores + leaveAs((this.commission.slot << EXIT_BITS) | number) + returns(TICKS));
  }

  /** `margin` and `check` are as for `Budget.demand`. */
  checkBudget(address: number, itState: number, margin = 0, check?: number): void {
    this.body.leaveIf(this.cycles.isOverdrawn(this.budget.demand(margin, check)), () =>
      this.exit(address, itState, 'final'),
    );
  }

  /** Makes sure that so many cycles more can pass without another check. */
  reserve(cycles: number, address: number, itState: number): void {
    if (this.budget.spent.cycles + cycles > CHECK_INTERVAL)
      this.checkBudget(address, itState, Math.max(0, cycles - CHECK_INTERVAL));
  }

  /** Has the interpreter run the instruction, at its exact cycle, and carries on unless that changed too much. */
  interpret(): void {
    const { body, cycles } = this;
    const { instruction, itState } = this.step;
    const ticks = exchangeOffset(Exchange.ticksLow);
    this.handOver();
    body.emit(i64.store(0, ticks, TICKS));
    const next = call(Import.interpret, instruction.address, itState | (this.paid << 8), cycles.pipeline());
    body.leaveIf(i32.ne(next, cycles.nextPipeline()), () =>
      body.emit(leaveAs(Left.interpreted), returns(i64.const(0))),
    );
    body.emit(local.set(Parameter.ticks, i64.load(0, ticks)));
    cycles.skip();
    this.dataBus.reload();
    this.charged = true;
    this.forget(ALL_FLAGS);
    this.budget.demand(0);
  }

  /** Charges the instruction now, for one that goes on to do more. */
  charge(): void {
    this.cycles.charge(true);
    this.charged = true;
  }

  /** Stores what is withheld, but for what the loop has pinned if control stays in it. */
  settleRegisters(staysInLoop = false): void {
    const { floats, registers } = this;
    registers.settle(staysInLoop ? registers.pinned : 0);
    floats.settle(staysInLoop ? floats.pinned : 0);
  }

  /** Completes the state for other code. */
  handOver(): void {
    this.settleRegisters();
    this.flags.note();
    this.cycles.pay();
    this.dataBus.publish();
  }

  /** After other code has run, and left these `Flag`s stored. */
  forget(storedFlags: number): void {
    this.distrust();
    this.registers.cached = this.floats.cached = 0;
    this.flags.state = handedOver(storedFlags);
    this.link = undefined;
    this.stamps.reload();
  }

  /** After the MPU or the FPU's controls may have changed. */
  distrust(): void {
    this.assured = 0;
    this.reaches = [];
  }

  finish(): Code {
    return this.budget.complete(this.body.finish());
  }
}
