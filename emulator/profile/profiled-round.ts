import type { CallNode } from './call-nodes';
import { COUNTED, type InstructionCosts, type Profiler } from './profiler';

/** Notes some figures, and gives a function that adds to them a multiple of what they have gained since. */
function gainOf<Field extends string>(
  record: Record<Field, number>,
  fields: readonly Field[],
): (times: number) => void {
  const before = fields.map((field) => record[field]);
  return (times) => fields.forEach((field, index) => (record[field] += times * (record[field] - before[index])));
}

/**
 * Counts for the profile the rounds of a waiting loop that are skipped. One round shows which figures it touches, and the
 * next how much it adds to them. Both must begin in the loop's outermost call, so that they hold only whole calls.
 */
export class ProfiledRound {
  private readonly frame;
  private readonly instructions = new Set<InstructionCosts>();
  private readonly nodes = new Set<CallNode>();
  private gains: ((times: number) => void)[] = [];
  /** The least depth of calls that has been seen. */
  shallowest: number;

  constructor(private readonly profiler: Profiler) {
    this.frame = profiler.tree.top;
    this.shallowest = this.frame.depth;
  }

  /** No call has begun or ended since it started, but for whole ones. */
  get isInSameCall(): boolean {
    return this.profiler.tree.top === this.frame;
  }

  /** Call before each instruction of the first round. */
  note(address: number): void {
    const { node, depth } = this.profiler.tree.top;
    this.instructions.add(this.profiler.costsAt(address));
    this.nodes.add(node);
    this.shallowest = Math.min(this.shallowest, depth);
  }

  /** Call between the rounds. */
  measure(): void {
    this.profiler.update();
    const times = new Set([...this.nodes].map((node) => node.times));
    this.gains = [
      ...[...this.instructions].map((costs) => gainOf(costs, COUNTED)),
      ...[...this.nodes].map((node) => gainOf(node, ['calls', 'selfCycles'])),
      ...[...times].map((each) => gainOf(each, ['count', 'sum'])),
    ];
  }

  /** Call after the second round. */
  repeat(rounds: number): void {
    this.profiler.update();
    for (const gain of this.gains) gain(rounds);
  }
}
