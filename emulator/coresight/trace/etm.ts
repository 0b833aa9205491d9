import type { Core } from '../../core/core';
import { FIRST_EXC_RETURN } from '../../core/exceptions';
import type { Observer } from '../../core/observers';
import type { Instruction, Operation } from '../../isa/instruction';
import { RegisterBlock } from '../../memory/registers';
import type { StateRegistry } from '../../state/state-registry';
import { etmLayout, type EtmRegisters } from './etm-layout';
import { EXCEPTION_EXIT, SyncReason, TRIGGER } from './etm-packets';
import { EtmStream, FIFO_BYTES } from './etm-stream';
import { connectClaims, connectLock } from './management';
import type { TraceSource } from './source';

/** A reader finds the target of these in the program. */
const DIRECT_BRANCHES: readonly Operation[] = ['b', 'bl', 'cbz'];
/** The core may stop after these, so the trace so far is sent. */
const PAUSES: readonly Operation[] = ['wfi', 'wfe', 'bkpt'];
const Resource = { firstComparator: 0x20, counterAtZero: 0x40, started: 0x5f, always: 0x6f };
const COMPARATORS = 4;
/** The ETM's bit of `Cpu.stalls`. Boards take theirs from bit 0 up. */
const STALL_LINE = 1 << 30;
const OVERFLOW_WARNING =
  "The ETM's FIFO overflowed, so the trace has a gap. Use a faster trace port, or set ETMCR's stall bit.";

export interface EtmWiring {
  onData(): void;
  onTrigger(): void;
  /** Whether the TPIU throws the ETM's bytes away as they come. */
  isBypassed(): boolean;
}

/** The ETM-M4: instruction trace in the ETMv3.5 protocol. While it is on, only the interpreter runs. */
export class Etm implements Observer, TraceSource {
  readonly block: RegisterBlock<typeof etmLayout>;
  private readonly r: EtmRegisters;
  private readonly stream: EtmStream;
  private readonly own;

  constructor(
    private readonly core: Core,
    state: StateRegistry,
    private readonly wiring: EtmWiring,
  ) {
    this.block = new RegisterBlock('etm', etmLayout, state);
    const r = (this.r = this.block.registers);
    this.own = state.record('etm', {
      on: false,
      tracing: false,
      /** Where a reader takes the next instruction to be. */
      expected: 0,
      /** The comparators that have matched since the last instruction. */
      matches: 0,
      /** The cycle at which the counter next reaches zero. */
      zeroAt: 0,
      /** ETMSR has been written since the programming bit was set, so the next session begins with that state. */
      keepsStatus: false,
    });
    this.stream = new EtmStream(state, {
      mayOverflow: () => !r.CR.STALL,
      changed: () => this.fifoChanged(),
      overflowed: () => core.host.warn(OVERFLOW_WARNING),
    });
    connectLock(r);
    connectClaims(r);
    r.SR.bind({
      read: () => (r.SR.value & ~3) | Number(this.stream.overflowed) | (r.CR.PROGRAMMING && !this.length ? 2 : 0),
    });
    r.SR.onWrite(() => (this.own.keepsStatus = true));
    r.CR.onWrite((_written, _lanes, before) => {
      const wasProgramming = (before >> etmLayout.CR.fields.PROGRAMMING.low) & 1;
      if (r.CR.PROGRAMMING > wasProgramming) this.own.keepsStatus = false;
      if (r.CR.PROGRAMMING < wasProgramming && !this.own.keepsStatus) r.SR.STARTED = r.SR.TRIGGERED = 0;
      this.configure();
    });
    core.scb.DEMCR.onWrite(() => this.configure());
    core.state.onRestore(() => this.observe());
  }

  get locked(): boolean {
    return this.r.LSR.LOCKED === 1;
  }

  get id(): number {
    return this.r.TRACEIDR.ID;
  }

  get length(): number {
    return this.stream.bytes.length;
  }

  waiting(count: number): number[] {
    return this.stream.bytes.slice(0, count);
  }

  take(): number {
    const byte = this.stream.bytes.shift() ?? 0;
    this.driveStall();
    return byte;
  }

  /** Sends what it has, and traces no more. */
  disable(): void {
    this.r.CR.PROGRAMMING = 1;
    this.configure();
  }

  comparatorMatched(comparator: number): void {
    if (this.own.on) this.own.matches |= 1 << comparator;
  }

  retired(instruction: Instruction, executed: boolean, nextPc: number): void {
    const { own, r, stream } = this;
    const { now } = this.core.scheduler;
    if (own.matches & r.TESSEICR.START) r.SR.STARTED = 1;
    if (own.matches & r.TESSEICR.STOP) r.SR.STARTED = 0;
    const enabled = this.holds(r.TEEVR.value) && (!r.TECR1.STARTSTOP || r.SR.STARTED === 1);
    if (enabled && (!stream.overflowed || this.length === 0)) {
      this.locate(instruction.address);
      this.trace(instruction, executed, nextPc);
    } else {
      stream.flush();
      own.tracing = false;
    }
    if (!r.SR.TRIGGERED && this.holds(r.TRIGGER.value)) this.trigger();
    if (own.tracing && this.holds(r.TSEVR.value)) this.stamp();
    own.matches = 0;
    const period = r.CNTRLDVR1.RELOAD + 1;
    if (now >= own.zeroAt) own.zeroAt += period * (Math.floor((now - own.zeroAt) / period) + 1);
  }

  exceptionEntered(number: number, _returnAddress: number, handler: number): void {
    if (this.own.tracing) this.jump(handler, number);
  }

  exceptionReturned(pc: number): void {
    if (!this.own.tracing) return;
    this.stream.send([EXCEPTION_EXIT]);
    this.jump(pc);
  }

  private configure(): void {
    const { core, own, r } = this;
    const on = !r.CR.POWERDOWN && !r.CR.PROGRAMMING && core.scb.DEMCR.TRCENA === 1;
    if (on !== own.on) {
      this.stream.flush();
      this.stream.restart();
      Object.assign(own, { on, tracing: false, matches: 0, zeroAt: core.scheduler.now + r.CNTRLDVR1.RELOAD });
      this.observe();
    }
    this.driveStall();
  }

  private observe(): void {
    if (this.own.on) this.core.observers.add(this);
    else this.core.observers.remove(this);
  }

  /** Sees to it that a reader knows the address of the instruction that is about to be traced. */
  private locate(address: number): void {
    const { own, stream } = this;
    let reason: SyncReason | undefined;
    if (stream.overflowed) reason = SyncReason.overflow;
    else if (!own.tracing) reason = SyncReason.enabled;
    else if (address !== own.expected) reason = SyncReason.leftDebug;
    else if (stream.syncDue && (this.length === 0 || this.r.CR.STALL)) reason = SyncReason.periodic;
    own.tracing = true;
    if (reason === undefined) return;
    stream.synchronise(address, reason);
    this.stamp();
  }

  private trace({ op, branches }: Instruction, executed: boolean, nextPc: number): void {
    const { own, stream } = this;
    stream.instruction(executed);
    own.expected = nextPc;
    if (!executed) return;
    const leavesHandler = nextPc >= FIRST_EXC_RETURN && this.core.cpu.ipsr !== 0;
    if (leavesHandler || PAUSES.includes(op)) stream.flush();
    else if (op === 'isb') this.stamp();
    else if (branches && (this.r.CR.BRANCHOUTPUT || !DIRECT_BRANCHES.includes(op))) stream.branch(nextPc);
  }

  private jump(address: number, exception?: number): void {
    this.own.expected = (address & ~1) >>> 0;
    this.stream.branch(this.own.expected, exception);
    this.stamp();
  }

  private stamp(): void {
    if (this.r.CR.TIMESTAMPS) this.stream.timestamp(this.core.scheduler.now % 2 ** 48);
  }

  private trigger(): void {
    this.r.SR.TRIGGERED = 1;
    this.stream.send([TRIGGER]);
    this.wiring.onTrigger();
    if (this.r.CR.DEBUGREQUEST) this.core.debug.signalExternal();
  }

  /** An event is one of eight functions of two resources. */
  private holds(event: number): boolean {
    const [a, b] = [this.isActive(event & 0x7f), this.isActive((event >> 7) & 0x7f)];
    return [a, !a, a && b, !a && b, !a && !b, a || b, !a || b, !a || !b][event >> 14];
  }

  private isActive(resource: number): boolean {
    if (resource === Resource.always) return true;
    if (resource === Resource.started) return this.r.SR.STARTED === 1;
    if (resource === Resource.counterAtZero) return this.core.scheduler.now >= this.own.zeroAt;
    const comparator = resource - Resource.firstComparator;
    return comparator >= 0 && comparator < COMPARATORS && ((this.own.matches >> comparator) & 1) === 1;
  }

  private fifoChanged(): void {
    if (this.wiring.isBypassed()) this.stream.bytes.length = 0;
    else this.wiring.onData();
    this.driveStall();
  }

  private driveStall(): void {
    const { core, r } = this;
    const stalls = this.own.on && r.CR.STALL && FIFO_BYTES - this.length < Math.min(FIFO_BYTES, r.FFLR.LEVEL || 1);
    core.cpu.stalls = stalls ? core.cpu.stalls | STALL_LINE : core.cpu.stalls & ~STALL_LINE;
    if (stalls) core.attention = true;
  }
}
