import type { ControlFlow, Node } from './control-flow';
import { type Block, callsOut, type Ending, type Place, type Step, stepsOf } from './region';
import { floatsRead, floatsWritten, registersRead, registersWritten } from './usage';

/** Each exit from a loop stores what it has pinned, so a long one would grow too much. In instructions. */
const LONGEST_PINNING = 64;
const LONGEST_PEELED = 32;
/** Turns a place in a loop's first round into the same place in the later ones. */
const LATER_ROUNDS = 2 ** 48;

/** Masks of the registers that are in locals at the head of a loop, and of those that are nowhere else. */
export interface Kept {
  readonly cached: number;
  readonly pinned: number;
}

type Usage = (instruction: Step['instruction']) => number;

/** Only the registers that carry a value into a round: any other would take up one of the host's for nothing. */
function keptOf(steps: readonly Step[], pins: boolean, reads: Usage, writes: Usage): Kept {
  let [carried, written] = [0, 0];
  for (const { instruction } of steps) {
    carried |= reads(instruction) & ~written;
    written |= writes(instruction);
  }
  return { cached: carried, pinned: pins ? carried & written : 0 };
}

const isInnermost = (head: Node, members: ReadonlySet<Node>) =>
  [...members].every((member) => member === head || member.latches.length === 0);

const stepsIn = (members: Iterable<Node>) =>
  [...members].sort((a, b) => a.order - b.order).flatMap(({ block }) => stepsOf(block));

const isCallFree = (members: ReadonlySet<Node>) => ![...members].some(({ block }) => callsOut(block));

/** What a loop keeps in locals. A call would have it all read again on every round, so only rounds without one count. */
export function keptBy(flow: ControlFlow, head: Node): { registers: Kept; floats: Kept } {
  const members = flow.loopAt(head);
  const rounds = head.latches.map((latch) => flow.loopAt(head, [latch])).filter(isCallFree);
  const steps = stepsIn(new Set(rounds.flatMap((round) => [...round])));
  const isPlain = rounds.length === head.latches.length && !steps.some(({ site }) => site.isTroubled);
  const pins = isPlain && steps.length <= LONGEST_PINNING && isInnermost(head, members);
  return {
    registers: keptOf(steps, pins, registersRead, registersWritten),
    floats: keptOf(steps, pins, floatsRead, floatsWritten),
  };
}

export const isLaterRound = ({ place }: Block): boolean => place >= LATER_ROUNDS;

function redirected(ending: Ending, move: (place: Place) => Place): Ending {
  if (ending.kind === 'fall') return { kind: 'fall', next: move(ending.next) };
  if (ending.kind === 'table') return { ...ending, targets: ending.targets.map(move) };
  if (ending.kind !== 'branch') return ending;
  return { ...ending, target: move(ending.target), next: ending.next === undefined ? undefined : move(ending.next) };
}

/**
 * Gives short loops with only one way round a copy for the rounds after the first. All of those begin alike, so the flags
 * need not go through memory. Gives false if there is no such loop.
 */
export function peelLoops(blocks: Map<Place, Block>, flow: ControlFlow): boolean {
  const { size } = blocks;
  for (const head of flow.loopHeads) {
    // A region that begins at an inner loop sees the outer one as a longer way round it.
    const [members] = head.latches.map((latch) => flow.loopAt(head, [latch])).sort((a, b) => a.size - b.size);
    const isOneWay = [...members].every((member) => member === head || member.predecessors.length === 1);
    if (!isOneWay || !isInnermost(head, members) || !isCallFree(members)) continue;
    const steps = stepsIn(members);
    if (steps.length > LONGEST_PEELED || steps.some(({ site }) => site.isTroubled)) continue;
    const places = [...members].map(({ block }) => block.place);
    const copy = (block: Block, place: Place, moved: readonly Place[]) => {
      const ending = redirected(block.ending, (target) => (moved.includes(target) ? target + LATER_ROUNDS : target));
      blocks.set(place, { place, address: block.address, steps: block.steps, ending });
    };
    for (const { block } of members) {
      copy(block, block.place + LATER_ROUNDS, places);
      copy(block, block.place, [head.block.place]);
    }
  }
  return blocks.size > size;
}
