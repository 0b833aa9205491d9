import { Detour } from '../core/data-access';
import { ALWAYS, EQ, type Instruction, NONE, type Operation, PC } from '../isa/instruction';
import { FLOAT_DIVIDE_CYCLES, LONGEST_DIVIDE_STALL } from '../timing/dynamic';
import { type PipelineState, REFILLED, worstFetchStall } from '../timing/pipeline';
import { transferOf } from '../timing/traits';
import { commonSpending } from './budget';
import { type Debts, NO_DEBT, plus } from './cycles';
import { mayStoreToSystem } from './device-stores';
import { controlEmitters } from './emit/control';
import { dataEmitters } from './emit/data';
import { dspEmitters } from './emit/dsp';
import { floatEmitters, prepareFloat } from './emit/float';
import { memoryEmitters, storeToSystem } from './emit/memory';
import { Assured, type Emit, type Emitter, type Knowledge } from './emitter';
import { CHECK_INTERVAL } from './exchange';
import { ALL_FLAGS, commonFlags, Flag, flagsTested } from './flags';
import { emitFlashFetch, emitFlashRead, worstFlashStall } from './flash';
import { conditionOf, isCall, type Step } from './region';
import { NOTHING_REPLACED, replacedAfter, setsAllFlags } from './usage';
import { type Code, i32 } from './wasm/code';

const MOST_STEPS_AHEAD = 8;

/** What is missing here is left to the interpreter. */
const emitters: Partial<Record<Operation, Emit>> = {
  ...dataEmitters,
  ...dspEmitters,
  ...memoryEmitters,
  ...controlEmitters,
  ...floatEmitters,
};

/** Only registers and flags go in and out, so it has no guard. */
const isPure = ({ op }: Instruction) => op in dataEmitters && op !== 'divide';

const hasGuards = (instruction: Instruction) => instruction.usesFpu || transferOf(instruction) !== 'none';

/** Where paths meet: each calls `leave` at its end, and `enter` then takes on what holds for all of them. */
export class Meeting {
  private known: Knowledge | undefined;
  private readonly states: PipelineState[] = [];

  constructor(
    private readonly emitter: Emitter,
    private readonly debts: Debts,
    private readonly statesDiffer = true,
  ) {}

  leave(): void {
    this.emitter.settleRegisters(true);
    this.emitter.stamps.settle();
    this.states.push(...this.emitter.cycles.depart(this.debts, this.statesDiffer));
    const [a, b] = [this.emitter.knowledge, this.known];
    this.known =
      b === undefined
        ? a
        : {
            registers: a.registers & b.registers,
            floats: a.floats & b.floats,
            withheldRegisters: a.withheldRegisters,
            withheldFloats: a.withheldFloats,
            flags: commonFlags(a.flags, b.flags),
            reaches: a.reaches.filter((reach) => b.reaches.includes(reach)),
            lastAccess: a.lastAccess === b.lastAccess ? a.lastAccess : undefined,
            link: a.link === b.link ? a.link : undefined,
            histories: a.histories,
            assured: a.assured & b.assured,
            spent: commonSpending(a.spent, b.spent),
            stamps: 0,
          };
  }

  enter(): void {
    if (this.known) this.emitter.knowledge = this.known;
    this.emitter.cycles.arrive(this.states, this.debts);
  }
}

/** The most that the data can add to an instruction's fixed cost. */
function worstStall({ assured }: Emitter, { op, usesFpu }: Instruction): number {
  const ownDivide = op === 'vdiv' || op === 'vsqrt' ? FLOAT_DIVIDE_CYCLES : 0;
  if (usesFpu) return ownDivide + (assured & Assured.dividerFree ? 0 : FLOAT_DIVIDE_CYCLES);
  if (op === 'divide') return LONGEST_DIVIDE_STALL;
  return op === 'load' || op === 'store' || op === 'cps' || op === 'msr' ? 2 : 0;
}

/** The most that wait states and a lost overlap can add. */
function worstBusStall({ core }: Emitter, { instruction, site }: Step): number {
  if (transferOf(instruction) === 'none') return 0;
  const mayWait = instruction.rn === PC || site.detours & Detour.waitStates;
  return 1 + (mayWait ? core.dataBus.mostWaitStates * Math.max(instruction.words, 1) : 0);
}

/** Starts on a step, with a check of the budget first if it needs one. */
export function beginStep(emitter: Emitter, step: Step): void {
  const { instruction, itState } = step;
  emitter.begin(step);
  const fixed = emitter.cycles.worstCase(conditionOf(step) !== ALWAYS);
  const mayBeBranchedTo = emitter.cycles.histories.some(({ pipeline }) => pipeline === REFILLED);
  const stalls = worstStall(emitter, instruction) + worstBusStall(emitter, step);
  const worst = fixed + stalls + worstFlashStall(emitter, step, mayBeBranchedTo);
  emitter.reserve(worst, instruction.address, itState);
  emitter.budget.spend(worst);
  emitFlashFetch(emitter);
}

export function testCondition(emitter: Emitter, step: Step): Code {
  const { op, rn, condition } = step.instruction;
  if (op === 'cbz') return (condition === EQ ? i32.eq : i32.ne)(emitter.get(rn), 0);
  return emitter.flags.test(conditionOf(step));
}

function emitInline(emitter: Emitter, emit: Emit): void {
  const { instruction } = emitter.step;
  if (instruction.usesFpu) prepareFloat(emitter);
  emit(emitter, instruction);
  emitter.dataBus.present(instruction);
  if (!emitter.charged) emitter.charge();
  emitter.whenCharged?.();
}

/** For an instruction whose guards often fail: the interpreter runs it, and translated code carries on. */
function emitWithFallback(emitter: Emitter, emit: Emit): void {
  const { body, flags, registers, floats } = emitter;
  const meeting = new Meeting(emitter, () => NO_DEBT);
  emitter.settleRegisters();
  flags.note();
  emitter.cycles.pay();
  const before = emitter.knowledge;
  let after = before;
  body.block((done) => {
    body.block((fallback) => {
      emitter.fallback = fallback;
      emitInline(emitter, emit);
      emitter.fallback = undefined;
      flags.note();
      meeting.leave();
      after = emitter.knowledge;
      body.branch(done);
    });
    emitter.knowledge = before;
    emitter.interpret();
    registers.cache(after.registers);
    floats.cache(after.floats);
    meeting.leave();
  });
  meeting.enter();
}

export function emitExecution(emitter: Emitter): void {
  const { instruction, site } = emitter.step;
  const emit = emitters[instruction.op];
  emitFlashRead(emitter);
  if (site.storesToPrivateBus && mayStoreToSystem(emitter)) emitInline(emitter, storeToSystem);
  else if (emit === undefined || site.storesToPrivateBus) emitter.interpret();
  else if (emitter.isTroubled && !instruction.branches) emitWithFallback(emitter, emit);
  else emitInline(emitter, emit);
}

/** Choosing the result spares the host a branch that it might mispredict. */
function emitPredicated(emitter: Emitter, step: Step): boolean {
  const { instruction } = step;
  if (!isPure(instruction) || instruction.setFlags) return false;
  const condition = emitter.keep(testCondition(emitter, step));
  if (!emitter.cycles.chargeEitherWay(condition)) return false;
  emitter.predicate = condition;
  emitters[instruction.op]?.(emitter, instruction);
  emitter.predicate = undefined;
  return true;
}

const ONE_CYCLE = { ...NO_DEBT, cycles: 1 };
const stepsAfter = ({ block, step }: Emitter) => block.slice(block.indexOf(step) + 1);

function emitConditional(emitter: Emitter, step: Step): void {
  const { body, cycles, flags } = emitter;
  const { instruction } = step;
  const condition = emitter.keep(testCondition(emitter, step));
  const leaves = instruction.branches && !['bl', 'blx', 'isb'].includes(instruction.op);
  // Both ways must end with the flags in the same place.
  const quiet = instruction.op in memoryEmitters || (instruction.op in floatEmitters && instruction.op !== 'vmrs');
  const keepsFlags = leaves || (quiet && !emitter.isTroubled && !step.site.storesToPrivateBus);
  // What follows is likely to test them again, so they are worked out where their form is known.
  const settleFlags = () => {
    if (keepsFlags) return;
    if (!instruction.branches) flags.settle(flagsUse(emitter, stepsAfter(emitter)).read);
    flags.note();
  };
  emitter.settleRegisters(true);
  const debt = plus(cycles.levelDebt(), ONE_CYCLE);
  const meeting = new Meeting(emitter, () => debt);
  const before = emitter.knowledge;
  body.when(
    condition,
    () => {
      emitExecution(emitter);
      if (leaves) return;
      settleFlags();
      meeting.leave();
    },
    () => {
      emitter.knowledge = before;
      cycles.charge(false);
      settleFlags();
      meeting.leave();
    },
  );
  meeting.enter();
}

export function emitStep(emitter: Emitter, step: Step, index: number): void {
  const { instruction, site } = step;
  const replaced = site.isTroubled ? NOTHING_REPLACED : replacedAfter(emitter.block, index);
  // Otherwise each exit would have to store them.
  if (hasGuards(instruction) && !replaced.flags && !emitter.carriesFlags) emitter.flags.save();
  beginStep(emitter, step);
  emitter.registers.shortLived = replaced.registers;
  emitter.floats.shortLived = replaced.floats;
  if (conditionOf(step) === ALWAYS) emitExecution(emitter);
  else if (!emitPredicated(emitter, step)) emitConditional(emitter, step);
}

/**
 * The `Flag`s that these steps read before they set them, as far as a short look shows. And those that they overwrite
 * before anything can see them, with the most cycles that this takes.
 */
export function flagsUse(emitter: Emitter, steps: readonly Step[]): { read: number; dead: number; cycles: number } {
  let [read, written, dead, cycles, worst] = [0, 0, 0, 0, 0];
  let mayHaveLeft = false;
  for (const step of steps.slice(0, MOST_STEPS_AHEAD)) {
    const { instruction } = step;
    const { op, setFlags, shift, amount, immCarry, inItBlock } = instruction;
    const readsCarry = op === 'adc' || op === 'sbc' || shift === 'rrx' || (op === 'shift' && setFlags);
    read |= ((op === 'cbz' ? 0 : flagsTested(conditionOf(step))) | (readsCarry ? Flag.c : 0)) & ~written;
    worst += 1 + worstFetchStall(instruction) + worstFlashStall(emitter, step, step === steps[0]);
    mayHaveLeft ||= !isPure(instruction) || inItBlock || readsCarry || worst > CHECK_INTERVAL;
    if (isCall(instruction) || (op === 'vmrs' && instruction.rd === NONE)) break;
    if (!setFlags || inItBlock) continue;
    written |= setsAllFlags(instruction) ? ALL_FLAGS : Flag.nz | (amount !== 0 || immCarry !== NONE ? Flag.c : 0);
    if (!mayHaveLeft) [dead, cycles] = [written, worst];
  }
  return { read, dead, cycles };
}
