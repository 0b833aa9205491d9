import type { Spread } from './activity';
import { type CodeFunction, type FunctionMap, UNKNOWN_FUNCTION } from './functions';
import { keepFirst, SavedFigures, type SavedProfile } from './saved-figures';

/** The cycles of one function's completed calls, whoever made them. */
interface CallTimes {
  count: number;
  sum: number;
  min: number;
  max: number;
}

/** A function, as reached through one chain of callers. */
export class CallNode {
  readonly children = new Map<CodeFunction, CallNode>();
  calls = 0;
  selfCycles = 0;
  /** The first few addresses called from here, and their nodes. */
  readonly targets: number[] = [];
  readonly callees: CallNode[] = [];

  constructor(
    readonly owner: CodeFunction,
    readonly parent: CallNode | undefined,
    readonly depth: number,
    readonly times: CallTimes,
  ) {}
}

/** One activation. Frames form a list from the innermost out, so a suspended stack is just its top frame. */
interface Frame {
  readonly node: CallNode;
  readonly caller: Frame | undefined;
  /** A tail call inherits this from the frame that it replaces. */
  readonly returnTo: number;
  readonly returnsToFrame: Frame | undefined;
  readonly sp: number;
  readonly depth: number;
  /** Shared by the frames of one stack, and stopped while another runs. */
  readonly clock: { cycles: number };
  /** By that clock; NaN if its start was not seen. */
  readonly enteredAt: number;
}

const noTimes = (): CallTimes => ({ count: 0, sum: 0, min: Infinity, max: 0 });

function addCall(times: CallTimes, cycles: number): void {
  times.count++;
  times.sum += cycles;
  if (cycles < times.min) times.min = cycles;
  if (cycles > times.max) times.max = cycles;
}

const NO_RETURN = -1;
/** Past these, recursion is folded into the node that the function already has, so memory stays bounded. */
const DEEPEST_NODE = 128;
const MOST_NODES = 200_000;
/** Code that calls and never returns would otherwise grow a stack for ever. */
const DEEPEST_FRAME = 100_000;
const MOST_SUSPENDED = 1024;
const MOST_KNOWN_TARGETS = 16;

/**
 * Follows calls and returns on a shadow stack, and charges each cycle to the chain of calls that it passed in. Handlers
 * are roots of their own. An interrupted or switched-out stack is put aside under its stack pointer, and taken up again
 * when execution comes back to it, so each task of an RTOS keeps its own callers.
 */
export class CallTree {
  readonly root = new CallNode(UNKNOWN_FUNCTION, undefined, 0, noTimes());
  private readonly times = new Map<CodeFunction, CallTimes>();
  private top: Frame;
  /** In order of creation. */
  private readonly nodes: CallNode[] = [];
  private suspended = new Map<number, Frame>();
  private readonly nodeFigures = new SavedFigures(['calls', 'selfCycles']);
  private readonly timeFigures = new SavedFigures(['count', 'sum', 'min', 'max']);

  constructor(
    private readonly functions: FunctionMap,
    private chargedUntil: number,
    pc: number,
    sp: number,
  ) {
    this.top = this.bottomFrame(pc, sp);
  }

  /** Each runs from the function's first instruction to its return, with its callees and without interruptions. */
  completedCalls(owner: CodeFunction): { count: number; spread: Spread | undefined } {
    const { count, sum, min, max } = this.times.get(owner) ?? noTimes();
    return { count, spread: count === 0 ? undefined : { min, mean: sum / count, max } };
  }

  /** Charges the cycles up to `cycle` to the running function. Call it before each of the methods below. */
  advance(cycle: number): void {
    this.top.node.selfCycles += cycle - this.chargedUntil;
    this.top.clock.cycles += cycle - this.chargedUntil;
    this.chargedUntil = cycle;
  }

  call(target: number, sp: number, returnTo: number): void {
    const { top } = this;
    const callee = this.calleeAt(target);
    if (callee === undefined) return;
    callee.calls++;
    const caller = top.depth < DEEPEST_FRAME ? top : undefined;
    this.top = {
      node: callee,
      caller,
      returnTo,
      returnsToFrame: caller,
      sp,
      depth: caller ? top.depth + 1 : 0,
      clock: top.clock,
      enteredAt: top.clock.cycles,
    };
  }

  /** As `call`, and then after `cycles` a plain return to `returnTo`. Gives false, with nothing done, if it is not so plain. */
  callBriefly(target: number, cycles: number, returnTo: number): boolean {
    const { clock, depth, node } = this.top;
    const isPlain = depth < DEEPEST_FRAME && returnTo < node.owner.address + node.owner.size;
    const callee = isPlain ? this.calleeAt(target) : undefined;
    if (callee === undefined) return false;
    callee.calls++;
    callee.selfCycles += cycles;
    clock.cycles += cycles;
    this.chargedUntil += cycles;
    addCall(callee.times, cycles);
    return true;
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
    this.top = earlier ?? {
      ...top,
      node: this.child(top.node, callee),
      caller: top,
      sp: top.returnsToFrame ? top.sp : sp,
      enteredAt: top.clock.cycles,
    };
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
      if (!Number.isNaN(cycles)) addCall(frame.node.times, cycles);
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
    const { nodes, times, top, chargedUntil, nodeFigures, timeFigures } = this;
    const [nodeCount, timesCount] = [nodes.length, times.size];
    const pages = [nodeFigures.save(nodes, nodeCount), timeFigures.save(times.values(), timesCount)];
    const suspended = [...this.suspended];
    const clocks = [top, ...this.suspended.values()].map(({ clock }) => ({ clock, cycles: clock.cycles }));
    const restore = () => {
      for (const { parent, owner } of nodes.splice(nodeCount)) parent?.children.delete(owner);
      for (const node of nodes) node.targets.length = node.callees.length = 0;
      keepFirst(times, timesCount);
      nodeFigures.restore(nodes, nodeCount, pages[0]);
      timeFigures.restore(times.values(), timesCount, pages[1]);
      for (const { clock, cycles } of clocks) clock.cycles = cycles;
      Object.assign(this, { top, chargedUntil, suspended: new Map(suspended) });
    };
    return { pages, restore };
  }

  private calleeAt(target: number): CallNode | undefined {
    const { node } = this.top;
    const { callees, targets } = node;
    for (let index = 0; index < targets.length; index++) if (targets[index] === target) return callees[index];
    const owner = this.functions.at(target);
    // A BL inside a function is a long jump.
    if (owner === node.owner && target !== owner.address) return undefined;
    const callee = this.child(node, owner);
    if (targets.length === MOST_KNOWN_TARGETS) return callee;
    targets.push(target);
    callees.push(callee);
    return callee;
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
    const node = this.child(this.root, this.functions.at(pc));
    if (pc === node.owner.address) node.calls++;
    const timing = { clock: { cycles: 0 }, enteredAt: pc === node.owner.address ? entryCycles : NaN };
    return { node, caller: undefined, returnTo: NO_RETURN, returnsToFrame: undefined, sp, depth: 0, ...timing };
  }

  private child(parent: CallNode, owner: CodeFunction): CallNode {
    let node = parent.children.get(owner);
    if (node) return node;
    if (parent !== this.root && (parent.depth >= DEEPEST_NODE || this.nodes.length >= MOST_NODES)) {
      for (node = parent; node.parent; node = node.parent) if (node.owner === owner) return node;
      if (this.nodes.length >= MOST_NODES) return this.child(this.root, owner);
    }
    const times = this.times.get(owner) ?? noTimes();
    this.times.set(owner, times);
    node = new CallNode(owner, parent, parent.depth + 1, times);
    parent.children.set(owner, node);
    this.nodes.push(node);
    return node;
  }
}
