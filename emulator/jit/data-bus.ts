import type { Core } from '../core/core';
import { type Instruction, PC } from '../isa/instruction';
import { Layout } from '../memory/linear-memory';
import { MemoryBank } from '../memory/memory-bank';
import { BUS_PAGE_SHIFT, MEMORY_BLOCK, SLAVE_SHIFT } from '../timing/data-bus';
import { mayBeOverlapped } from '../timing/state';
import { isSingleTransfer } from '../timing/traits';
import type { Cycles } from './cycles';
import { type Code, i32, local, type Value, ValueType } from './wasm/code';
import type { FunctionBody } from './wasm/function-body';

/** The wait states at an address that may be read straight from linear memory, or 0. */
export const slowPageAt = (address: Value): Code => i32.load8U(i32.shrU(address, BUS_PAGE_SHIFT), Layout.slowPages);

/** What is known of where an access goes: its address, its memory, or the `Reach.origin` of the guard that covers it. */
export type Whereabouts = number | MemoryBank | object | undefined;

/** An address that stands for the whereabouts as far as timing goes, if one is known. */
const addressFor = (where: Whereabouts) =>
  where instanceof MemoryBank ? where.options.base : typeof where === 'number' ? where : undefined;

/** `DataBus.begin`, in WebAssembly. The last address stays in a local until other code needs it. */
export class DataBusMirror {
  /** Where the instruction being translated has computed its address, if it has. */
  address: Code | undefined;
  destination: Whereabouts;
  /** That address may be a device's. */
  mayBeDevice = false;
  lastKnown: Whereabouts;
  private readonly last: number;

  constructor(
    private readonly body: FunctionBody,
    private readonly cycles: Cycles,
    private readonly core: Core,
  ) {
    this.last = body.declare(ValueType.i32);
  }

  begin(): void {
    this.address = this.destination = undefined;
    this.mayBeDevice = false;
  }

  /** Call after the instruction's guards, and before it is charged. */
  present(instruction: Instruction): void {
    if (!isSingleTransfer(instruction) || instruction.branches) return;
    const { body, cycles } = this;
    const literal = (instruction.literalBase + instruction.imm) >>> 0;
    if (this.address === undefined && instruction.rn === PC) this.readConstant(literal);
    if (this.address === undefined) this.destination = literal;
    const address = addressFor(this.destination) ?? this.address ?? literal;
    const overlaps = cycles.overlaps();
    if (overlaps !== 0) this.stallIfApart(address, overlaps);
    body.emit(local.set(this.last, address));
    this.lastKnown = this.destination;
  }

  /** Charges the wait states of a read whose value was known at translation time. */
  readConstant(address: number): void {
    const waitStates = this.core.bus.waitStatesAt(address);
    if (waitStates > 0) this.cycles.stall(waitStates, 'lsu');
  }

  /** Before other code takes over. */
  publish(): void {
    if (this.matters) this.body.emit(i32.store(0, Layout.lastDataAddress, local.get(this.last)));
  }

  /** After other code has run. */
  reload(): void {
    this.lastKnown = undefined;
    if (this.matters) this.body.emit(local.set(this.last, i32.load(0, Layout.lastDataAddress)));
  }

  private stallIfApart(address: Value, cycles: Value): void {
    const { dataBus } = this.core;
    const { lastKnown } = this;
    const last = addressFor(lastKnown) ?? local.get(this.last);
    if (lastKnown !== undefined && lastKnown === this.destination && !dataBus.hasAdjoiningMemories) return;
    if (typeof address === 'number' && typeof last === 'number') {
      if (dataBus.areApart(address, last)) this.cycles.loseOverlap();
      return;
    }
    const slaveAt = (at: Value) =>
      typeof at === 'number' ? dataBus.slaveAt(at) : i32.load8U(i32.shrU(at, SLAVE_SHIFT), Layout.slaves);
    const difference = i32.xor(address, last);
    const stall = () => {
      const otherSlave = i32.ne(slaveAt(address), slaveAt(last));
      const apart = this.mayBeDevice ? i32.or(otherSlave, i32.geU(difference, MEMORY_BLOCK)) : otherSlave;
      this.cycles.stall(cycles === 1 ? apart : i32.and(cycles, apart), 'lsu');
    };
    // Most neighbours share their upper bits, which settles it in one comparison.
    if (typeof address === 'number' || typeof last === 'number') stall();
    else this.body.when(i32.geU(difference, dataBus.undivided), stall);
  }

  private get matters(): boolean {
    return this.cycles.histories.some(({ pipeline }) => mayBeOverlapped(pipeline));
  }
}
