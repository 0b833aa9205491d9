import type { Instruction } from '../../isa/instruction';
import { stackChange } from '../unwind/code-rules';
import { isCall } from './instruction-steps';

/** About where single steps have cost as much as setting breakpoints and translating again. */
const PATIENCE = 300;

/** The instructions that a step has been through without ending. If they are a loop, it can run freely up to its exits. */
export class LoopExits {
  private readonly visited = new Map<number, { instruction: Instruction; sp: number }>();
  private steps = 0;

  /** `entersCall` says whether the step would end inside a call, were it made. */
  constructor(private readonly entersCall: (call: Instruction) => boolean) {}

  clear(): void {
    this.visited.clear();
    this.steps = 0;
  }

  note(instruction: Instruction, sp: number): void {
    this.visited.set(instruction.address, { instruction, sp });
    this.steps++;
  }

  /** When it is worth running: every address at which to look again, with the stack pointer that this call has there. */
  take(pc: number): Map<number, number> | undefined {
    if (this.steps < PATIENCE || !this.visited.has(pc)) return undefined;
    const exits = new Map<number, number>();
    for (const [address, { instruction, sp }] of this.visited) {
      const successors = this.successorsOf(instruction);
      if (successors === undefined) exits.set(address, sp);
      for (const next of successors ?? []) if (!this.visited.has(next)) exits.set(next, sp);
    }
    this.steps = 0;
    return exits.has(pc) ? undefined : exits;
  }

  /** Undefined for an instruction that has to be stepped to find out. */
  private successorsOf(instruction: Instruction): number[] | undefined {
    const { op, next, imm, branches } = instruction;
    if (isCall(instruction)) return this.entersCall(instruction) ? undefined : [next];
    if (op === 'b' || op === 'cbz') return [next, imm >>> 0];
    return (branches && op !== 'isb') || stackChange(instruction) !== 0 ? undefined : [next];
  }
}
