import { ALWAYS } from '../isa/instruction';
import { type PipelineState, REFILLED } from '../timing/pipeline';
import { type Block, conditionOf, type Place, type Step, successorsOf } from './region';

/** A block, with what WebAssembly's nested control flow needs to know about it. */
export interface Node {
  readonly block: Block;
  /** In reverse postorder. */
  order: number;
  dominator: Node | undefined;
  /** One entry for each edge from an earlier node. */
  readonly predecessors: Node[];
  /** The nodes that branch back to this one, which makes it the head of a loop. */
  readonly latches: Node[];
  /** The nodes that this one dominates and that several edges reach, the latest first. */
  readonly joins: Node[];
  /** Every state in which the pipeline can arrive. */
  readonly pipelineStates: Set<PipelineState>;
}

function dominates(ancestor: Node, node: Node | undefined): boolean {
  let above = node;
  while (above && above.order > ancestor.order) above = above.dominator;
  return above === ancestor;
}

function commonDominator(a: Node, b: Node): Node {
  let above = a;
  while (above.dominator && !dominates(above, b)) above = above.dominator;
  return above;
}

/** The shape of a region: its dominator tree, its loops, and the pipeline states on its edges. */
export class ControlFlow {
  readonly entry: Node;
  /** In reverse postorder. */
  readonly ordered: Node[] = [];
  private readonly nodes = new Map<Place, Node>();

  constructor(blocks: ReadonlyMap<Place, Block>, entry: number) {
    const visit = (block: Block | undefined) => {
      if (block === undefined || this.nodes.has(block.place)) return;
      const node: Node = {
        block,
        order: 0,
        dominator: undefined,
        predecessors: [],
        latches: [],
        joins: [],
        pipelineStates: new Set(),
      };
      this.nodes.set(block.place, node);
      for (const next of successorsOf(block)) visit(blocks.get(next));
      this.ordered.push(node);
    };
    visit(blocks.get(entry));
    this.ordered.reverse().forEach((node, order) => (node.order = order));
    this.entry = this.ordered[0];
    this.connect();
  }

  /**
   * The node that an edge leads to, or undefined if the edge leaves the region. So does one into the middle of a loop,
   * which cannot be nested: the region that begins there will have that loop the right way round.
   */
  follow(from: Node, place: Place): Node | undefined {
    const to = this.nodes.get(place);
    return to && (to.order > from.order || dominates(to, from)) ? to : undefined;
  }

  get loopHeads(): Node[] {
    return this.ordered.filter(({ latches }) => latches.length > 0);
  }

  /** The loop that `head` begins, or the part of it that leads to some of its latches. */
  loopAt(head: Node, latches = head.latches): Set<Node> {
    const members = new Set([head, ...latches]);
    for (const member of members) {
      if (member !== head) for (const before of [...member.predecessors, ...member.latches]) members.add(before);
    }
    return members;
  }

  private connect(): void {
    for (const node of this.ordered) {
      if (node.predecessors.length > 0) node.dominator = node.predecessors.reduce(commonDominator);
      if (node.predecessors.length > 1) node.dominator?.joins.unshift(node);
      for (const place of successorsOf(node.block)) {
        const next = this.follow(node, place);
        if (next) (next.order > node.order ? next.predecessors : next.latches).push(node);
      }
    }
  }

  /** Fills in `Node.pipelineStates`, from those at the entry. */
  spreadPipelineStates(first: readonly PipelineState[], settings: number): void {
    for (const state of first) this.entry.pipelineStates.add(state);
    const after = (states: PipelineState[], { site }: Step, runs: boolean, isSkipped: boolean) => {
      const next: PipelineState[] = [];
      const add = (state: PipelineState) => next.includes(state) || next.push(state);
      for (const state of states) {
        if (runs) add(site.usualPassage(state, true, settings).next);
        if (isSkipped) add(site.usualPassage(state, false, settings).next);
      }
      return next;
    };
    const waiting = new Set([this.entry]);
    for (const node of waiting) {
      waiting.delete(node);
      const send = (place: Place, sent: PipelineState[]) => {
        const next = this.follow(node, place);
        for (const state of sent) {
          if (next === undefined || next.pipelineStates.has(state)) continue;
          next.pipelineStates.add(state);
          waiting.add(next);
        }
      };
      const { steps, ending } = node.block;
      let states = [...node.pipelineStates];
      for (const step of steps) states = after(states, step, true, conditionOf(step) !== ALWAYS);
      if (ending.kind === 'fall') send(ending.next, states);
      if (ending.kind === 'table') for (const target of ending.targets) send(target, [REFILLED]);
      if (ending.kind !== 'branch') continue;
      send(ending.target, [REFILLED]);
      if (ending.next !== undefined) send(ending.next, after(states, ending.step, false, true));
    }
  }
}
