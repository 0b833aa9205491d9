import type { Instruction } from '../isa/instruction';
import { passage, type Passage, type PipelineState } from './pipeline';

interface Answer {
  readonly state: PipelineState;
  readonly conditions: number;
  readonly passage: Passage;
  readonly older: Answer | undefined;
}

/** An instruction is seldom reached in more states than this. */
const MOST_ANSWERS = 8;
const MOST_SHARED = 50_000;

/** A large program has few distinct passages, and sharing them keeps them in the host's cache. By their next state. */
const shared = new Map<PipelineState, Passage[]>();
let sharedCount = 0;

function share(found: Passage): Passage {
  const { issue, refill, next, reasons } = found;
  const alike = shared.get(next) ?? [];
  for (const other of alike) {
    const sameIssue = other.issue.cpi === issue.cpi && other.issue.lsu === issue.lsu;
    const sameRefill = other.refill.cpi === refill.cpi && other.refill.lsu === refill.lsu;
    if (sameIssue && sameRefill && other.reasons === reasons) return other;
  }
  if (sharedCount++ < MOST_SHARED) shared.set(next, [...alike, found]);
  return found;
}

/** The timing model's answers for one instruction, so that the engines need not ask again. */
export class RecentPassages {
  /** The first answer lies here, since most instructions never need another. */
  private state = 0;
  private conditions = 0;
  private first: Passage | undefined = undefined;
  private others: Answer | undefined = undefined;

  constructor(readonly instruction: Instruction) {}

  passage(state: PipelineState, executes: boolean, settings: number): Passage {
    const conditions = 2 * settings + (executes ? 1 : 0);
    const { first } = this;
    if (first !== undefined && this.state === state && this.conditions === conditions) return first;
    let count = 0;
    for (let answer = this.others; answer !== undefined; answer = answer.older, count++) {
      if (answer.state === state && answer.conditions === conditions) return answer.passage;
    }
    const found = share(passage(state, this.instruction, executes, settings));
    if (first === undefined || count === MOST_ANSWERS) {
      this.state = state;
      this.conditions = conditions;
      this.first = found;
      this.others = undefined;
    } else {
      this.others = { state, conditions, passage: found, older: this.others };
    }
    return found;
  }
}
