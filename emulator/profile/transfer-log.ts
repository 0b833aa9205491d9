import type { CallNode } from './call-nodes';
import { type CallTree, DEEPEST_FRAME } from './call-tree';
import { Transfer } from './profiler';

/** The words of a record. `kindOrReturn` is twice a `Transfer`, or for a call the return address with its Thumb bit. */
const Word = { budget: 0, target: 1, sp: 2, kindOrReturn: 3 };
export const RECORD_WORDS = 4;
const MOST_OPEN = 256;

const addressIn = (word: number) => (word & ~1) >>> 0;

/**
 * Takes a call tree through the transfers that translated code has logged. Nearly all calls return plainly within the
 * same log, so they are charged from here, and the tree makes frames only for the rest.
 */
export class TransferLog {
  /** The calls that the tree has not heard of: the record of each, and its callee. */
  private readonly openRecords = new Int32Array(MOST_OPEN);
  private readonly openNodes: CallNode[] = [];

  constructor(private readonly log: Int32Array) {}

  /** `horizon` is the cycle at which the budget was 0. */
  follow(tree: CallTree, length: number, horizon: number): void {
    const { log } = this;
    for (let at = 0; at < length; at += RECORD_WORDS) {
      tree.advance(horizon - log[at + Word.budget]);
      if (tree.top.depth + MOST_OPEN < DEEPEST_FRAME) at = this.followPlainCalls(tree, at, length, horizon);
      if (at === length) return;
      const [target, sp] = [addressIn(log[at + Word.target]), log[at + Word.sp] >>> 0];
      const kindOrReturn = log[at + Word.kindOrReturn];
      if (kindOrReturn & 1) tree.call(target, sp, addressIn(kindOrReturn));
      else if (kindOrReturn === 2 * Transfer.indirect) tree.branchIndirect(target, sp);
      else tree.branchDirect(target, sp);
    }
  }

  /** Gives the first record that the tree must follow itself, and brings the tree to that record's cycle. */
  private followPlainCalls(tree: CallTree, from: number, length: number, horizon: number): number {
    const { log, openNodes, openRecords } = this;
    const outermost = tree.top.node;
    let [node, open, at] = [outermost, 0, from];
    let budget = log[at + Word.budget];
    for (; at < length; at += RECORD_WORDS) {
      node.selfCycles += budget - log[at + Word.budget];
      budget = log[at + Word.budget];
      const target = log[at + Word.target];
      const kindOrReturn = log[at + Word.kindOrReturn];
      if (kindOrReturn & 1) {
        // A call at the very end of a function returns into the next one.
        const isPlain = open < MOST_OPEN && addressIn(kindOrReturn) < node.owner.address + node.owner.size;
        const callee = isPlain ? tree.nodes.calleeAt(node, addressIn(target)) : undefined;
        if (callee === undefined) break;
        callee.calls++;
        openRecords[open] = at;
        node = openNodes[open++] = callee;
      } else {
        if (open === 0 || kindOrReturn !== 2 * Transfer.indirect) break;
        const call = openRecords[open - 1];
        if (target !== log[call + Word.kindOrReturn] || log[at + Word.sp] !== log[call + Word.sp]) break;
        node.times.add(log[call + Word.budget] - budget);
        node = --open === 0 ? outermost : openNodes[open - 1];
      }
    }
    for (let index = 0; index < open; index++) {
      const call = openRecords[index];
      tree.skipTo(horizon - log[call + Word.budget]);
      tree.enter(openNodes[index], log[call + Word.sp] >>> 0, addressIn(log[call + Word.kindOrReturn]));
    }
    tree.skipTo(horizon - budget);
    return at;
  }
}
