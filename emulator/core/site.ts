import { ALWAYS, type Instruction, SP } from '../isa/instruction';
import { PRIVATE_SLAVE } from '../timing/data-bus';
import { type Passage, type PipelineState, PRIVATE_ACCESS } from '../timing/pipeline';
import { RecentPassages } from '../timing/recent-passages';
import { isSingleTransfer, transferOf } from '../timing/traits';
import { Detour } from './data-access';
import { type Execute, operations } from './execute/operations';

/** What the interpreter asks of every instruction, as bits: those are quicker to test than booleans. */
export const Trait = {
  conditional: 1,
  inItBlock: 2,
  memory: 4,
  single: 8,
  float: 16,
  branches: 32,
  maySetSp: 64,
} as const;

function traitsOf(instruction: Instruction): number {
  const { branches, condition, inItBlock, list, rd, rd2, usesFpu, writeBack } = instruction;
  return (
    (inItBlock || condition !== ALWAYS ? Trait.conditional : 0) |
    (inItBlock ? Trait.inItBlock : 0) |
    (transferOf(instruction) === 'none' ? 0 : Trait.memory) |
    (isSingleTransfer(instruction) ? Trait.single : 0) |
    (usesFpu ? Trait.float : 0) |
    (branches ? Trait.branches : 0) |
    (rd === SP || rd2 === SP || writeBack || list & (1 << SP) ? Trait.maySetSp : 0)
  );
}

/** An instruction that has run, and what was learnt by running it. None of this is machine state. */
export class Site extends RecentPassages {
  readonly execute: Execute;
  readonly traits: number;
  /** `Detour` bits. */
  detours = 0;
  /** A bit for each bus slave that it has gone to, by the slave's number modulo 32. */
  slaves = 0;
  /** Arrivals by a branch while it had no translation. */
  heat = 0;
  /** It is part of some region, or has been. */
  translated = false;
  /** The interpreter last had a long way to go from here to a region. */
  isFarFromRegion = false;
  /** It has been reached through a jump table, and not called. */
  isCase = false;
  /** It is a table branch whose cases have not fitted in one region. */
  hasManyCases = false;
  /** If a region has been cut short here, the states in which it leaves the pipeline. */
  cutStates: PipelineState[] | undefined = undefined;
  /** A region has had a loop that begins here. */
  headsLoop = false;
  /** The checks that such a loop makes on its way in have not kept failing. */
  mayHoist = true;

  constructor(instruction: Instruction) {
    super(instruction);
    this.execute = operations[instruction.op];
    this.traits = traitsOf(instruction);
  }

  get accessesMemory(): boolean {
    return (this.traits & Trait.memory) !== 0;
  }

  /** It has been seen to leave its fast path. */
  get isTroubled(): boolean {
    return (this.detours & Detour.slowPath) !== 0;
  }

  /** It is a plain store, and has gone nowhere else. */
  get storesToPrivateBus(): boolean {
    return this.slaves === 1 << PRIVATE_SLAVE && this.instruction.op === 'store';
  }

  /** Its translations are gone. */
  cool(): void {
    this.heat = 0;
    this.translated = false;
    this.cutStates = undefined;
  }

  /** As translated code expects it to be. */
  usualPassage(state: PipelineState, executes: boolean, settings: number): Passage {
    return this.passage(state, executes, executes && this.storesToPrivateBus ? settings | PRIVATE_ACCESS : settings);
  }
}
