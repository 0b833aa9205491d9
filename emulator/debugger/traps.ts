import { FetchCancelled, type Interceptor } from '../core/code-cache';
import type { Core } from '../core/core';
import type { Access, WatchedRange } from '../memory/access-watch';
import type { Stop } from '../options';
import { SEMIHOSTING_BKPT } from '../semihosting/semihosting';

export type Watchpoint = Required<WatchedRange>;

const BKPT_OPCODE = 0xbe;
const CANCELLED = new FetchCancelled();
const keyOf = ({ address, length, access }: Watchpoint) => `${access} ${address} ${length}`;

/** A debugger's own breakpoints and watchpoints, in any number. Firmware cannot see them, and no snapshot holds them. */
export class Traps implements Interceptor {
  /** Stops as `requested` before a BKPT that would be a fault. Running on executes it. */
  stopsAtBkpt = false;
  private breakpoints: ReadonlySet<number> = new Set();
  private readonly watchRemovers = new Map<string, () => void>();
  /** The position at which a breakpoint lets the instruction run. */
  private passed: { pc: number; cycle: number } | undefined;
  private stop: Stop | undefined;

  constructor(private readonly core: Core) {
    core.code.interceptors.push(this);
    core.state.onRestore(() => (this.passed = this.stop = undefined));
  }

  get isStopping(): boolean {
    return this.stop !== undefined;
  }

  /** The next instruction is a BKPT that neither semihosting, halting debug nor the monitor would take. */
  get isAtStrayBkpt(): boolean {
    return this.holdsBkpt(this.core.cpu.pc) && !this.core.debug.takesEvents;
  }

  /** Replaces them all. Both `run` and `step` stop before these instructions, even one whose condition fails. */
  setBreakpoints(addresses: Iterable<number>): void {
    const before = this.breakpoints;
    this.breakpoints = new Set([...addresses].map((address) => (address & ~1) >>> 0));
    for (const address of this.breakpoints) if (!before.has(address)) this.core.code.intercept(address, address + 2);
  }

  /** Replaces them all. They see the core's accesses, through any alias, but not those of DMA or semihosting. */
  setWatchpoints(watchpoints: Iterable<Watchpoint>): void {
    const wanted = new Map([...watchpoints].map((watchpoint) => [keyOf(watchpoint), watchpoint]));
    for (const [key, remove] of this.watchRemovers) {
      if (wanted.delete(key)) continue;
      remove();
      this.watchRemovers.delete(key);
    }
    for (const [key, range] of wanted) this.watchRemovers.set(key, this.core.accessWatch.add(range, this.accessed));
  }

  /** No breakpoint at the present position. A restore undoes this. */
  passOver(): void {
    this.passed = { pc: this.core.cpu.pc, cycle: this.core.scheduler.now };
  }

  /** Stops at the next instruction boundary. For a listener. */
  requestStop(): void {
    this.stopWith({ reason: 'requested' });
  }

  takeStop(): Stop | undefined {
    const { stop } = this;
    this.stop = undefined;
    return stop;
  }

  intercepts(address: number): boolean {
    return this.breakpoints.has(address) || this.holdsBkpt(address);
  }

  beforeFetch(address: number): void {
    const { cpu, scheduler } = this.core;
    const isResumedTransfer = cpu.itState !== 0 && (cpu.itState & 15) === 0;
    if (isResumedTransfer || (this.passed?.pc === address && this.passed.cycle === scheduler.now)) return;
    const isBreakpoint = this.breakpoints.has(address);
    if (!isBreakpoint && !(this.stopsAtBkpt && this.isAtStrayBkpt)) return;
    this.passOver();
    this.stopWith(isBreakpoint ? { reason: 'breakpoint', address } : { reason: 'requested' });
    throw CANCELLED;
  }

  private holdsBkpt(address: number): boolean {
    const { bus, fpb } = this.core;
    const halfword = bus.peek(fpb.sourceOfCode(address), 2) ?? 0;
    return halfword >> 8 === BKPT_OPCODE && (halfword & 0xff) !== SEMIHOSTING_BKPT;
  }

  private readonly accessed = ({ address, size, write, pc }: Access): void =>
    this.stopWith({ reason: 'watchpoint', address, size, access: write ? 'write' : 'read', pc });

  private stopWith(stop: Stop): void {
    if (this.stop === undefined || this.stop.reason === 'requested') this.stop = stop;
    this.core.attention = true;
  }
}
