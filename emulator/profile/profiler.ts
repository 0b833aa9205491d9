import type { Core } from '../core/core';
import { type Instruction, SP } from '../isa/instruction';
import type { Counters } from '../options';
import type { Passage } from '../timing/pipeline';
import { CallTree } from './call-tree';
import type { CodeFunction, FunctionMap } from './functions';
import { keepFirst, SavedFigures, type SavedProfile } from './saved-figures';

export const noCosts = (): Counters => ({
  cycles: 0,
  instructions: 0,
  cpi: 0,
  lsu: 0,
  exception: 0,
  sleep: 0,
  folded: 0,
});

/**
 * All that one address has cost. Exception entry goes to the handler's first instruction, return to its last, and sleep
 * to the instruction that began it.
 */
export interface InstructionCosts extends Counters {
  readonly address: number;
  readonly owner: CodeFunction;
  /** Times that its condition failed, or that it did not branch. These count as instructions too. */
  skipped: number;
  /** The cycles that the timing model's fixed part explains, and its `Reason` bits. */
  fixedCycles: number;
  reasons: number;
}

// prettier-ignore
export const COUNTED = [
  'cycles', 'instructions', 'cpi', 'lsu', 'exception', 'sleep', 'folded', 'skipped', 'fixedCycles',
] as const;

/** How control passes on, as far as the call tree cares. */
export const Transfer = { direct: 0, indirect: 1, call: 2 } as const;
export type Transfer = (typeof Transfer)[keyof typeof Transfer];

export function transferOf({ op, branches }: Instruction): Transfer {
  if (op === 'bl' || op === 'blx') return Transfer.call;
  const fixedTargets = op === 'b' || op === 'cbz' || op === 'tableBranch' || op === 'isb';
  return branches && !fixedTargets ? Transfer.indirect : Transfer.direct;
}

/** Counts every cycle, by instruction and by chain of calls. It only watches: the run is the same without it. */
export class Profiler {
  tree!: CallTree;
  instructions = new Map<number, InstructionCosts>();
  /** The totals up to which cycles have been given to some instruction. */
  private readonly settled = noCosts();
  private payer!: InstructionCosts;
  private readonly figures = new SavedFigures([...COUNTED, 'reasons']);

  constructor(
    private readonly core: Core,
    readonly functions: FunctionMap,
  ) {
    this.clear();
  }

  /** Begins again from this cycle. What has been saved keeps the old figures. */
  clear(): void {
    const { cpu, scheduler } = this.core;
    this.instructions = new Map();
    this.tree = new CallTree(this.functions, scheduler.now, cpu.pc, this.sp);
    this.payer = this.costsAt(cpu.pc);
    this.skip();
  }

  save(): SavedProfile {
    const { figures, instructions, payer, tree } = this;
    const count = instructions.size;
    const pages = figures.save(instructions.values(), count);
    const calls = tree.save();
    const restore = () => {
      keepFirst(instructions, count);
      figures.restore(instructions.values(), count, pages);
      calls.restore();
      Object.assign(this, { instructions, payer, tree });
    };
    return { pages: [pages, ...calls.pages], restore };
  }

  costsAt(address: number): InstructionCosts {
    let costs = this.instructions.get(address);
    if (costs === undefined) {
      costs = { address, owner: this.functions.at(address), ...noCosts(), skipped: 0, fixedCycles: 0, reasons: 0 };
      this.instructions.set(address, costs);
    }
    return costs;
  }

  /** Gives the cycles that have passed to the instruction that is paying. */
  settle(): void {
    const { payer, settled } = this;
    const { scheduler, tally } = this.core;
    payer.cycles += scheduler.now - settled.cycles;
    payer.cpi += tally.cpi - settled.cpi;
    payer.lsu += tally.lsu - settled.lsu;
    payer.exception += tally.exception - settled.exception;
    payer.sleep += tally.sleep - settled.sleep;
    payer.folded += tally.folded - settled.folded;
    this.skip();
  }

  /** Passes over cycles that translated code has counted by itself. */
  skip(): void {
    const { settled } = this;
    const { scheduler, tally } = this.core;
    settled.cycles = scheduler.now;
    settled.cpi = tally.cpi;
    settled.lsu = tally.lsu;
    settled.exception = tally.exception;
    settled.sleep = tally.sleep;
    settled.folded = tally.folded;
  }

  /** The interpreter begins an instruction. */
  begin({ address }: Instruction): void {
    this.settle();
    this.payer = this.costsAt(address);
  }

  /** The interpreter has finished it, and the PC says where to. An exception return is not followed from here. */
  retire(instruction: Instruction, passage: Passage, executes: boolean, returnsFromException: boolean): void {
    const { cpu, scheduler } = this.core;
    this.countRuns(this.payer, instruction, passage, executes, 1);
    if (returnsFromException) return;
    const transfer = executes ? transferOf(instruction) : Transfer.direct;
    this.transfer(transfer, scheduler.now, cpu.pc, this.sp, instruction.next);
  }

  /** Runs in translated code, with their fixed cycles. */
  addTranslated(instruction: Instruction, passage: Passage, executes: boolean, times: number): void {
    const costs = this.costsAt(instruction.address);
    const { issue, refill } = passage;
    const words = executes ? instruction.words : 0;
    costs.cycles += times * (issue.cycles + words + refill.cycles);
    costs.cpi += times * (issue.cpi + refill.cpi);
    costs.lsu += times * (issue.lsu + words + refill.lsu);
    costs.folded += times * issue.folded;
    this.countRuns(costs, instruction, passage, executes, times);
  }

  /** Cycles in translated code that depended on data. */
  addStall({ address }: Instruction, cause: 'cpi' | 'lsu', cycles: number): void {
    const costs = this.costsAt(address);
    costs.cycles += cycles;
    costs[cause] += cycles;
  }

  private transfer(kind: Transfer, cycle: number, target: number, sp: number, returnTo: number): void {
    this.tree.advance(cycle);
    if (kind === Transfer.call) this.tree.call(target, sp, returnTo);
    else if (kind === Transfer.indirect) this.tree.branchIndirect(target, sp);
    else this.tree.branchDirect(target, sp);
  }

  /** The core turns to an exception, by entry or by tail-chaining. What follows is the handler's to pay. */
  dispatch(interrupting: boolean): void {
    this.update();
    if (interrupting) this.tree.suspend(this.sp);
  }

  /** The PC is at a handler's first instruction, or at the reset vector. */
  start(): void {
    const { cpu, scheduler } = this.core;
    this.payer = this.costsAt(cpu.pc);
    this.tree.start(cpu.pc, this.sp, scheduler.now);
  }

  /** A handler has branched to its EXC_RETURN. */
  finish(): void {
    this.tree.advance(this.core.scheduler.now);
    this.tree.completeCalls();
  }

  /** An exception return is complete. */
  resume(): void {
    this.update();
    this.tree.resume(this.core.cpu.pc, this.sp);
  }

  /** Brings the figures up to the present cycle. */
  update(): void {
    this.settle();
    this.tree.advance(this.core.scheduler.now);
  }

  private get sp(): number {
    return this.core.cpu.r[SP] >>> 0;
  }

  private countRuns(
    costs: InstructionCosts,
    { words }: Instruction,
    passage: Passage,
    executes: boolean,
    times: number,
  ) {
    costs.instructions += times;
    if (!executes) costs.skipped += times;
    costs.fixedCycles += times * (passage.issue.cycles + (executes ? words : 0) + passage.refill.cycles);
    costs.reasons |= passage.reasons;
  }
}
