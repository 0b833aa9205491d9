import type { Spread } from './activity';
import { type CodeFunction, type FunctionMap, UNKNOWN_FUNCTION } from './functions';
import { keepFirst, SavedFigures, type SavedProfile } from './saved-figures';

/** Past these, recursion is folded into the node that the function already has, so memory stays bounded. */
const DEEPEST_NODE = 128;
const MOST_NODES = 200_000;
const MOST_KNOWN_TARGETS = 16;

/** The cycles of one function's completed calls, whoever made them. */
class CallTimes {
  count = 0;
  sum = 0;
  min = Infinity;
  max = 0;

  add(cycles: number): void {
    this.count++;
    this.sum += cycles;
    if (cycles < this.min) this.min = cycles;
    if (cycles > this.max) this.max = cycles;
  }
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

/** The figures of every chain of calls that has been seen. */
export class CallNodes {
  readonly root = new CallNode(UNKNOWN_FUNCTION, undefined, 0, new CallTimes());
  private readonly times = new Map<CodeFunction, CallTimes>();
  /** In order of creation. */
  private readonly nodes: CallNode[] = [];
  private readonly nodeFigures = new SavedFigures(['calls', 'selfCycles']);
  private readonly timeFigures = new SavedFigures(['count', 'sum', 'min', 'max']);

  constructor(private readonly functions: FunctionMap) {}

  /** Each runs from the function's first instruction to its return, with its callees and without interruptions. */
  completedCalls(owner: CodeFunction): { count: number; spread: Spread | undefined } {
    const { count, sum, min, max } = this.times.get(owner) ?? new CallTimes();
    return { count, spread: count === 0 ? undefined : { min, mean: sum / count, max } };
  }

  /** Undefined for a BL inside a function, which is a long jump. */
  calleeAt(caller: CallNode, target: number): CallNode | undefined {
    const { callees, targets } = caller;
    for (let index = 0; index < targets.length; index++) if (targets[index] === target) return callees[index];
    const owner = this.functions.at(target);
    if (owner === caller.owner && target !== owner.address) return undefined;
    const callee = this.child(caller, owner);
    if (targets.length === MOST_KNOWN_TARGETS) return callee;
    targets.push(target);
    callees.push(callee);
    return callee;
  }

  child(parent: CallNode, owner: CodeFunction): CallNode {
    let node = parent.children.get(owner);
    if (node) return node;
    if (parent !== this.root && (parent.depth >= DEEPEST_NODE || this.nodes.length >= MOST_NODES)) {
      for (node = parent; node.parent; node = node.parent) if (node.owner === owner) return node;
      if (this.nodes.length >= MOST_NODES) return this.child(this.root, owner);
    }
    const times = this.times.get(owner) ?? new CallTimes();
    this.times.set(owner, times);
    node = new CallNode(owner, parent, parent.depth + 1, times);
    parent.children.set(owner, node);
    this.nodes.push(node);
    return node;
  }

  save(): SavedProfile {
    const { nodes, times, nodeFigures, timeFigures } = this;
    const [nodeCount, timesCount] = [nodes.length, times.size];
    const pages = [nodeFigures.save(nodes, nodeCount), timeFigures.save(times.values(), timesCount)];
    const restore = () => {
      for (const { parent, owner } of nodes.splice(nodeCount)) parent?.children.delete(owner);
      for (const node of nodes) node.targets.length = node.callees.length = 0;
      keepFirst(times, timesCount);
      nodeFigures.restore(nodes, nodeCount, pages[0]);
      timeFigures.restore(times.values(), timesCount, pages[1]);
    };
    return { pages, restore };
  }
}
