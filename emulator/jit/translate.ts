import { ALWAYS } from '../isa/instruction';
import { type PipelineState, REFILLED } from '../timing/pipeline';
import { ControlFlow, type Node } from './control-flow';
import { costOf, type Debt, type Debts, NO_DEBT, plus } from './cycles';
import { type Commission, Emitter } from './emitter';
import { carriedOver, conforms, type FlagState, handedOver } from './flags';
import { emitFlashRead } from './flash';
import { assure, type Hoisted, hoistedFrom } from './hoisting';
import { Parameter } from './linker';
import { isLaterRound, type Kept, keptBy, peelLoops } from './loops';
import { addressAt, type Block, callsOut, conditionOf, type Ending, type Place, runnableSite, stepsOf } from './region';
import { beginStep, emitExecution, emitStep, flagsUse, Meeting, testCondition } from './steps';
import { jump, noteTransfer } from './transfers';
import { i32, local } from './wasm/code';
import type { Label } from './wasm/function-body';

/** Guest calls are WebAssembly calls, and must not exhaust the host's stack. A deeper one goes through the engine. */
const DEEPEST_CALL = 200;

/** What holds at the head of a loop, however it is reached. */
interface Round {
  readonly members: ReadonlySet<Node>;
  readonly registers: Kept;
  readonly floats: Kept;
  /** Set if the flags stay in locals. */
  readonly carried: FlagState | undefined;
  readonly flags: ReturnType<typeof flagsUse>;
  readonly debts: Debts;
  readonly hoisted: Hoisted;
  /** The number of its check of the budget. */
  readonly check: number;
}

/** Lays a region out as nested blocks and loops, by walking its dominator tree. */
class Translation {
  private readonly loops = new Map<Node, { label: Label; round: Round }>();
  private readonly joins = new Map<Node, { label: Label; meeting?: Meeting }>();
  /** By node, the innermost loop that it is in. */
  private readonly rounds = new Map<Node, Round>();

  constructor(
    private readonly emitter: Emitter,
    private readonly flow: ControlFlow,
  ) {}

  emitTree(node: Node): void {
    const { emitter } = this;
    if (node.latches.length === 0) return this.emitWithin(node, 0);
    const [head] = stepsOf(node.block);
    head.site.headsLoop = true;
    const members = this.flow.loopAt(node);
    const blocks = [...members].map(({ block }) => block);
    const steps = blocks.some(callsOut) ? [] : blocks.flatMap(stepsOf);
    const { registers, floats } = keptBy(this.flow, node);
    const flags = flagsUse(emitter, stepsOf(node.block));
    const carried = isLaterRound(node.block) ? carriedOver(emitter.flags.state) : undefined;
    const hoisted = hoistedFrom(emitter, head, steps);
    const debts = this.evenedDebts(node, REFILLED, NO_DEBT);
    const round = { members, registers, floats, carried, flags, hoisted, debts, check: emitter.budget.addCheck() };
    for (const member of members) this.rounds.set(member, round);
    this.prepareRound(node, round);
    emitter.body.loop((label) => {
      this.loops.set(node, { label, round });
      const known = {
        registers: registers.cached,
        floats: floats.cached,
        flags: carried ?? handedOver(flags.read),
        lastAccess: undefined,
        link: undefined,
      };
      emitter.knowledge = { ...emitter.knowledge, ...known, ...hoisted };
      emitter.cycles.arrive(node.pipelineStates, round.debts);
      this.emitWithin(node, 0);
    });
  }

  /**
   * Debts for the paths into a block that its first instructions will make equal, whatever the state of the pipeline.
   * Each path can then pay its own difference along with the rest, and nothing need be chosen later.
   */
  private evenedDebts({ block, pipelineStates }: Node, usual: PipelineState, debt: Debt): Debts {
    if (pipelineStates.size === 1) return () => debt;
    const leadIn = (first: PipelineState) => {
      let [state, cost] = [first, NO_DEBT];
      for (const step of stepsOf(block)) {
        if (step.instruction.inItBlock && conditionOf(step) !== ALWAYS) break;
        const passage = step.site.usualPassage(state, true, this.emitter.core.settings);
        [state, cost] = [passage.next, plus(cost, costOf(passage, 0))];
      }
      return cost;
    };
    const total = plus(debt, leadIn(usual));
    const debts = new Map([...pipelineStates].map((state) => [state, plus(total, leadIn(state), -1)]));
    return (state) => debts.get(state) ?? debt;
  }

  /** Says which loop's rules hold for the code that is emitted next. */
  private enterLoopOf(node: Node): void {
    const { emitter } = this;
    const round = this.rounds.get(node);
    emitter.registers.pinned = round?.registers.pinned ?? 0;
    emitter.floats.pinned = round?.floats.pinned ?? 0;
    emitter.carriesFlags = round?.carried !== undefined;
  }

  private prepareRound(node: Node, { registers, floats, carried, flags, debts, hoisted, check }: Round): void {
    const { emitter } = this;
    const { block, pipelineStates } = node;
    this.enterLoopOf(node);
    emitter.settleRegisters(true);
    emitter.checkBudget(block.address, 0, 0, check);
    assure(emitter, stepsOf(block)[0], hoisted);
    if (carried === undefined) {
      emitter.flags.settle(flags.read);
      emitter.flags.note(flags.dead);
    }
    emitter.registers.cache(registers.cached);
    emitter.floats.cache(floats.cached);
    emitter.stamps.settle();
    emitter.cycles.depart(debts, pipelineStates.size > 1);
  }

  /** Emits the node inside a block for each of its joins from the `nested`th on. */
  private emitWithin(node: Node, nested: number): void {
    const { emitter } = this;
    const join = node.joins.at(nested);
    if (join === undefined) {
      const { steps, ending } = node.block;
      emitter.block = stepsOf(node.block);
      this.enterLoopOf(node);
      for (let index = 0; index < steps.length; index++) {
        const step = steps[index];
        emitStep(emitter, step, index);
        if (step !== steps.at(-1) || ending.kind !== 'gone')
          noteTransfer(emitter, step.instruction, step.instruction.next, false);
      }
      return this.emitEnding(node, ending);
    }
    emitter.body.block((label) => {
      this.joins.set(join, { label });
      this.emitWithin(node, nested + 1);
    });
    this.joins.get(join)?.meeting?.enter();
    this.emitTree(join);
  }

  private emitEnding(node: Node, ending: Ending): void {
    const { emitter } = this;
    if (ending.kind === 'fall') return this.goTo(node, ending.next);
    if (ending.kind === 'interpret') return emitter.exit(ending.address, ending.itState, 'final');
    if (ending.kind === 'gone') return;
    const { step } = ending;
    beginStep(emitter, step);
    if (ending.kind === 'table') return this.emitTable(node, ending);
    const { instruction } = step;
    const take = () => {
      if (instruction.op === 'b' || instruction.op === 'cbz') {
        emitter.cycles.charge(true);
        noteTransfer(emitter, instruction, addressAt(ending.target));
      } else {
        emitter.staysFor = addressAt(ending.target);
        emitExecution(emitter);
        emitter.staysFor = undefined;
      }
      this.goTo(node, ending.target);
    };
    if (ending.next === undefined) return take();
    const condition = testCondition(emitter, step);
    const before = emitter.knowledge;
    // A way that has never been taken leads only to an exit.
    if (runnableSite(emitter.core, addressAt(ending.target))) emitter.body.when(condition, take);
    else emitter.body.leaveIf(condition, take);
    emitter.knowledge = before;
    emitter.begin(step);
    emitter.cycles.charge(false);
    noteTransfer(emitter, instruction, addressAt(ending.next), false);
    this.goTo(node, ending.next);
  }

  private emitTable(node: Node, { step, targets }: Extract<Ending, { kind: 'table' }>): void {
    const { emitter } = this;
    const index = emitter.get(step.instruction.rm);
    emitFlashRead(emitter);
    emitter.guard(i32.geU(index, targets.length));
    emitter.dataBus.readConstant(step.instruction.next);
    emitter.charge();
    emitter.flags.save();
    const before = emitter.knowledge;
    emitter.body.cases(index, targets, (target) => {
      emitter.knowledge = before;
      noteTransfer(emitter, step.instruction, addressAt(target));
      this.goTo(node, target);
    });
  }

  /** Never falls out at its end. */
  private goTo(from: Node, place: Place): void {
    const { emitter } = this;
    const address = addressAt(place);
    const to = this.flow.follow(from, place);
    if (to === undefined) {
      const site = runnableSite(emitter.core, address);
      if (site === undefined) return emitter.exit(address, 0, 'cold');
      for (const { pipeline } of emitter.cycles.histories) emitter.waysOut.push({ site, pipeline });
      return jump(emitter, address | 1);
    }
    const loop = to.order <= from.order ? this.loops.get(to) : undefined;
    const join = this.joins.get(to);
    const leavesLoop = this.rounds.get(from)?.members.has(to) === false;
    // Otherwise each round would have to allow for the code after the loop.
    if (leavesLoop && to.latches.length === 0) emitter.checkBudget(address, 0, 0, emitter.budget.addCheck());
    if (loop?.round.carried && !conforms(emitter.flags.state, loop.round.carried)) {
      jump(emitter, address | 1);
    } else if (loop) {
      this.prepareRound(to, loop.round);
      emitter.body.branch(loop.label);
    } else if (join) {
      const { read, dead, cycles } = flagsUse(emitter, stepsOf(to.block));
      // The head of a loop is entered through a check of the budget, and so through an exit.
      const isLoop = to.latches.length > 0;
      emitter.reserve(isLoop ? 0 : cycles, address, 0);
      emitter.flags.settle(read);
      emitter.flags.note(isLoop ? 0 : dead);
      const [first] = emitter.cycles.histories;
      const debts = isLoop ? () => NO_DEBT : undefined;
      join.meeting ??= new Meeting(
        emitter,
        debts ?? this.evenedDebts(to, first.pipeline, first),
        to.pipelineStates.size > 1,
      );
      this.enterLoopOf(to);
      join.meeting.leave();
      emitter.body.branch(join.label);
    } else {
      // What a loop has withheld is stored on the way out of it, and not by each later exit.
      if (leavesLoop) emitter.settleRegisters();
      this.emitTree(to);
    }
  }
}

/** Emits the WebAssembly function for a region. */
export function translateRegion(
  commission: Commission,
  blocks: ReadonlyMap<Place, Block>,
  entry: number,
  pipelines: readonly PipelineState[],
): Emitter {
  const peeled = new Map(blocks);
  const original = new ControlFlow(blocks, entry);
  const flow = peelLoops(peeled, original) ? new ControlFlow(peeled, entry) : original;
  flow.spreadPipelineStates(pipelines, commission.core.settings);
  const emitter = new Emitter(commission, stepsOf(flow.entry.block)[0]);
  const { body } = emitter;
  emitter.cycles.enter(pipelines);
  emitter.dataBus.reload();
  emitter.stamps.reload();
  if ([...blocks.values()].some(callsOut))
    body.leaveIf(i32.gtU(local.get(Parameter.depth), DEEPEST_CALL), () => emitter.exit(entry, 0, 'final'));
  if (flow.entry.latches.length === 0) emitter.checkBudget(entry, 0);
  new Translation(emitter, flow).emitTree(flow.entry);
  return emitter;
}
