import { advanceItState, ALWAYS, EQ, type Instruction, SP } from '../isa/instruction';
import { onPrivateBus } from '../memory/default-map';
import { WAITING_FOR_INPUT } from '../semihosting/semihosting';
import { bytesRead } from '../timing/flash-accelerator';
import { type Cost, differsOnPrivateBus, type Passage, PRIVATE_ACCESS, REFILLED } from '../timing/pipeline';
import { FetchCancelled } from './code-cache';
import { type Core, Derived, Setting } from './core';
import type { Cpu } from './cpu';
import { FIRST_EXC_RETURN } from './exceptions';
import { addressOf, continuable, Suspended } from './execute/memory';
import { ABANDONED } from './faults';
import { type Site, Trait } from './site';

function conditionHolds(cpu: Cpu, instruction: Instruction): boolean {
  if (instruction.inItBlock) return instruction.op === 'bkpt' || cpu.passes(cpu.itState >> 4);
  if (instruction.condition === ALWAYS) return true;
  if (instruction.op === 'cbz') return (cpu.r[instruction.rn] === 0) === (instruction.condition === EQ);
  return cpu.passes(instruction.condition);
}

const mayReturnFromException = ({ op }: Instruction) => op === 'bx' || op === 'load' || op === 'loadMultiple';

/** Which of an instruction's flash stalls translated code has paid, before handing it over. */
export const Paid = { nothing: 0, fetch: 1, everything: 2 } as const;

/**
 * Runs one instruction at a time. It is the reference that translated code must equal, and its slow path. Here and in
 * the engine and the exceptions, the hottest methods are closures: V8 then takes `this` and its parts for constants.
 */
export class Interpreter {
  /** What the instruction in progress has been charged so far, if it has begun. */
  private issued: Cost | undefined;

  constructor(private readonly core: Core) {}

  /** Runs until `cycle`, the next event, or anything that needs attention. */
  run(cycle: number): void {
    const { core } = this;
    const { scheduler } = core;
    do this.step();
    while (!core.attention && scheduler.now < cycle && scheduler.now < scheduler.nextDue);
  }

  readonly step = (paid: number = Paid.nothing): void => {
    const { cpu, code, faults } = this.core;
    const { pc, itState } = cpu;
    faults.instructionAddress = pc;
    this.issued = undefined;
    try {
      const site = code.fetch(pc, (itState & 15) !== 0);
      const continuing = itState !== 0 && (itState & 15) === 0;
      if (!cpu.thumb || (continuing && !continuable(site.instruction))) faults.abort('INVSTATE');
      this.execute(site, paid);
    } catch (error) {
      this.abandon(error, pc, itState);
    }
  };

  private readonly execute = (site: Site, paid: number): void => {
    const { core } = this;
    const { cpu } = core;
    const { instruction, traits } = site;
    const executes = (traits & Trait.conditional) === 0 || conditionHolds(cpu, instruction);
    const acts = executes ? traits : 0;
    const address = acts & Trait.memory ? addressOf(cpu, instruction) : 0;
    const isPrivate =
      (acts & Trait.single) !== 0 && onPrivateBus(address) && differsOnPrivateBus(cpu.pipeline, instruction);
    const way = site.passage(cpu.pipeline, executes, core.settings | (isPrivate ? PRIVATE_ACCESS : 0));
    core.profiler?.begin(instruction);
    if (core.settings & Setting.slowFlash) this.waitForFlash(instruction, executes, paid);
    if (acts & Trait.float) this.waitForFpu();

    this.charge((this.issued = way.issue), 1);
    cpu.pc = instruction.next;
    if (traits & Trait.inItBlock) cpu.itState = advanceItState(cpu.itState);
    if (acts & Trait.memory) this.access(site, address, way);
    else if (executes) site.execute(core, instruction);
    if (acts & Trait.maySetSp) cpu.r[SP] &= ~3;
    cpu.pipeline = way.next;

    const branched = (acts & Trait.branches) !== 0;
    const returns = branched && cpu.pc >= FIRST_EXC_RETURN && cpu.ipsr !== 0 && mayReturnFromException(instruction);
    if (branched && !returns) this.charge(way.refill, 1);
    core.profiler?.retire(instruction, way, executes, returns);
    if (core.observers.followsInstructions) core.observers.retired(instruction, executes);
    if (returns) core.exceptions.leave(cpu.pc | (cpu.thumb ? 1 : 0));
  };

  private access(site: Site, address: number, way: Passage): void {
    const { core } = this;
    const { data, dataBus } = core;
    site.slaves |= 1 << dataBus.slaveAt(address);
    if (site.traits & Trait.single) dataBus.begin(address, way);
    site.execute(core, site.instruction);
    dataBus.end();
    site.detours |= data.detours;
    data.detours = 0;
  }

  private waitForFpu(): void {
    const { core } = this;
    const { cpu, scheduler } = core;
    if (core.derived[Derived.floatReady] === 0) core.floatContext.prepare();
    if (cpu.fpuFreeAt > scheduler.now) core.spend(cpu.fpuFreeAt - scheduler.now, 'cpi');
  }

  private waitForFlash(instruction: Instruction, executes: boolean, paid: number): void {
    const { core } = this;
    const { cpu, flash, scheduler } = core;
    if (paid < Paid.fetch)
      core.spend(flash.fetchInstruction(instruction, cpu.pipeline === REFILLED, scheduler.now), 'cpi');
    const bytes = executes && paid < Paid.everything ? bytesRead(instruction) : 0;
    if (bytes > 0) core.spend(flash.read(addressOf(cpu, instruction), bytes), 'lsu');
  }

  private charge({ cycles, cpi, lsu, folded }: Cost, sign: 1 | -1): void {
    const { scheduler, tally } = this.core;
    scheduler.now += sign * cycles;
    if ((cpi | lsu | folded) === 0) return;
    tally.cpi += sign * cpi;
    tally.lsu += sign * lsu;
    tally.folded += sign * folded;
  }

  private abandon(reason: unknown, pc: number, itState: number): void {
    if (reason instanceof FetchCancelled) return;
    if (reason !== ABANDONED && reason !== WAITING_FOR_INPUT && !(reason instanceof Suspended)) throw reason;
    const { core } = this;
    const { cpu } = core;
    if (!cpu.lockup) cpu.pc = pc;
    cpu.itState = reason instanceof Suspended ? reason.itState : itState;
    core.data.detours = 0;
    core.dataBus.end();
    core.attention = true;
    if (reason === WAITING_FOR_INPUT) {
      if (this.issued) this.charge(this.issued, -1);
      return;
    }
    // The instruction did not retire, so its first cycle becomes part of the exception's cost.
    if (this.issued) core.tally.exception++;
    cpu.pipeline = REFILLED;
  }
}
