import { type CallNode, CallNodes } from './call-nodes';
import type { CodeFunction, FunctionMap } from './functions';
import type { SavedProfile } from './saved-figures';

/** One activation. Frames form a list from the innermost out, so a suspended stack is just its top frame. */
export class Frame {
  constructor(
    readonly node: CallNode,
    readonly caller: Frame | undefined,
    /** A tail call inherits this from the frame that it replaces. */
    readonly returnTo: number,
    readonly returnsToFrame: Frame | undefined,
    readonly sp: number,
    readonly depth: number,
    /** Shared by the frames of one stack, and stopped while another runs. */
    readonly clock: { cycles: number },
    /** By that clock; NaN if its start was not seen. */
    readonly enteredAt = clock.cycles,
  ) {}
}

const NO_RETURN = -1;
/** Code that calls and never returns would otherwise grow a stack for ever. */
export const DEEPEST_FRAME = 100_000;
const MOST_SUSPENDED = 1024;

/**
 * Follows calls and returns on a shadow stack, and charges each cycle to the chain of calls that it passed in. Handlers
 * are roots of their own. An interrupted or switched-out stack is put aside under its stack pointer, and taken up again
 * when execution comes back to it, so each task of an RTOS keeps its own callers.
 */
export class CallTree {
  readonly nodes: CallNodes;
  top: Frame;
  private suspended = new Map<number, Frame>();

  constructor(
    private readonly functions: FunctionMap,
    private chargedUntil: number,
    pc: number,
    sp: number,
  ) {
    this.nodes = new CallNodes(functions);
    this.top = this.bottomFrame(pc, sp);
  }

  /** Charges the cycles up to `cycle` to the running function. Call it before each of the methods below. */
  advance(cycle: number): void {
    this.top.node.selfCycles += cycle - this.chargedUntil;
    this.skipTo(cycle);
  }

  /** As `advance`, for cycles that have been charged already. */
  skipTo(cycle: number): void {
    this.top.clock.cycles += cycle - this.chargedUntil;
    this.chargedUntil = cycle;
  }

  call(target: number, sp: number, returnTo: number): void {
    const callee = this.nodes.calleeAt(this.top.node, target);
    if (callee === undefined) return;
    callee.calls++;
    this.enter(callee, sp, returnTo);
  }

  /** As `call`, for one that has been counted already. */
  enter(node: CallNode, sp: number, returnTo: number): void {
    const { top } = this;
    const caller = top.depth < DEEPEST_FRAME ? top : undefined;
    this.top = new Frame(node, caller, returnTo, caller, sp, caller ? top.depth + 1 : 0, top.clock);
  }

  /** A branch to a computed address: a return, a jump table, a tail call, a longjmp or a switch of stacks. */
  branchIndirect(target: number, sp: number): void {
    const { top } = this;
    if (target === top.returnTo && top.returnsToFrame && sp === top.sp) {
      this.completeCalls(top.returnsToFrame);
      this.top = top.returnsToFrame;
      const { address, size } = this.top.node.owner;
      if (target >= address + size) this.branchDirect(target, sp);
      return;
    }
    const callee = this.functions.at(target);
    if (callee === top.node.owner && target !== top.returnTo) return;
    if (target === callee.address && sp === top.sp) return this.branchDirect(target, sp);

    const waiting = this.takeSuspended(sp);
    const unwound = waiting ? undefined : this.frameToUnwindTo(target, callee, sp);
    if (unwound === undefined && top.returnsToFrame) this.putAside(top.sp, top.returnsToFrame);
    if (unwound ?? top.returnsToFrame) this.completeCalls(unwound ?? top.returnsToFrame);
    this.top = waiting ?? unwound ?? this.bottomFrame(target, sp);
    this.branchDirect(target, sp);
  }

  /** Control has passed to `target` without a call. If that is another function, this is a tail call. */
  branchDirect(target: number, sp: number): void {
    const { top } = this;
    const callee = this.functions.at(target);
    if (callee === top.node.owner) return;
    // Functions that pass control round among themselves must not pile up.
    let frame = top.caller;
    while (frame && frame !== top.returnsToFrame && frame.node.owner !== callee) frame = frame.caller;
    const earlier = frame === top.returnsToFrame ? undefined : frame;
    if (earlier) this.completeCalls(earlier);
    const { clock, depth, node, returnsToFrame, returnTo } = top;
    const stack = returnsToFrame ? top.sp : sp;
    this.top = earlier ?? new Frame(this.nodes.child(node, callee), top, returnTo, returnsToFrame, stack, depth, clock);
    if (earlier === undefined || target === callee.address) this.top.node.calls++;
  }

  /** An exception interrupts the running code, whose stack pointer is `sp`. */
  suspend(sp: number): void {
    this.putAside(sp, this.top);
  }

  /** A handler begins at `cycle`, or the firmware after a reset. The cycles of its entry have yet to be charged. */
  start(pc: number, sp: number, cycle: number): void {
    this.top = this.bottomFrame(pc, sp, cycle - this.chargedUntil);
  }

  /** The running calls are over, up to `caller` or else all of them. */
  completeCalls(caller?: Frame): void {
    for (let frame: Frame | undefined = this.top; frame && frame !== caller; frame = frame.caller) {
      const cycles = frame.clock.cycles - frame.enteredAt;
      if (!Number.isNaN(cycles)) frame.node.times.add(cycles);
    }
  }

  /** An exception returns, perhaps to another task than it interrupted. */
  resume(pc: number, sp: number): void {
    const frame = this.takeSuspended(sp);
    // A stack pointer may have been used before, by a task that is gone.
    this.top = frame?.node.owner === this.functions.at(pc) ? frame : this.bottomFrame(pc, sp);
  }

  forgetSuspended(): void {
    this.suspended.clear();
  }

  save(): SavedProfile {
    const { top, chargedUntil } = this;
    const figures = this.nodes.save();
    const suspended = [...this.suspended];
    const clocks = [top, ...this.suspended.values()].map(({ clock }) => ({ clock, cycles: clock.cycles }));
    const restore = () => {
      figures.restore();
      for (const { clock, cycles } of clocks) clock.cycles = cycles;
      Object.assign(this, { top, chargedUntil, suspended: new Map(suspended) });
    };
    return { pages: figures.pages, restore };
  }

  /** After a longjmp, or a return with an unusual stack pointer: the caller to which control has come back. */
  private frameToUnwindTo(target: number, owner: CodeFunction, sp: number): Frame | undefined {
    for (let frame: Frame | undefined = this.top; frame?.returnsToFrame; frame = frame.returnsToFrame) {
      const caller: Frame = frame.returnsToFrame;
      const fits = caller.node.owner === owner && frame.sp <= sp && (sp <= caller.sp || caller.returnTo === NO_RETURN);
      if (target === frame.returnTo || (fits && target !== owner.address)) return caller;
    }
    return undefined;
  }

  private putAside(sp: number, frame: Frame): void {
    this.suspended.set(sp, frame);
    if (this.suspended.size <= MOST_SUSPENDED) return;
    const [oldest] = this.suspended.keys();
    this.suspended.delete(oldest);
  }

  private takeSuspended(sp: number): Frame | undefined {
    const frame = this.suspended.get(sp);
    this.suspended.delete(sp);
    return frame;
  }

  private bottomFrame(pc: number, sp: number, entryCycles = 0): Frame {
    const node = this.nodes.child(this.nodes.root, this.functions.at(pc));
    const isAtEntry = pc === node.owner.address;
    if (isAtEntry) node.calls++;
    return new Frame(node, undefined, NO_RETURN, undefined, sp, 0, { cycles: 0 }, isAtEntry ? entryCycles : NaN);
  }
}
