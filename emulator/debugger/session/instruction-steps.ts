import type { Core } from '../../core/core';
import { type Instruction, SP } from '../../isa/instruction';
import { Exception } from '../../system/exception-numbers';
import { MemoryView } from '../unwind/memory-view';
import type { Drive } from './drive';
import { ARRIVED, type Journey } from './motion';

const FAULTS = [Exception.HardFault, Exception.MemManage, Exception.BusFault, Exception.UsageFault];

/** An instruction of one call in one task or handler: recursion and other tasks come by with another stack pointer. */
export interface Place {
  readonly pc: number;
  readonly sp: number;
  readonly exception: number;
}

export function placeOf({ cpu }: Core): Place {
  return { pc: cpu.pc, sp: cpu.r[SP] >>> 0, exception: cpu.ipsr };
}

export function isAt({ cpu }: Core, { pc, sp, exception }: Place): boolean {
  return cpu.pc === pc && cpu.r[SP] >>> 0 === sp && cpu.ipsr === exception;
}

export const isCall = ({ op }: Instruction) => op === 'bl' || op === 'blx';

/** Steps that stay with one thread of execution, whatever interrupts it. */
export class InstructionSteps {
  readonly memory: MemoryView;
  private readonly core: Core;

  constructor(private readonly drive: Drive) {
    this.core = drive.core;
    this.memory = new MemoryView(drive.core);
  }

  /**
   * Lets any interrupts run, and then the instruction at the PC. Gives that, or undefined if there was none to run:
   * a reset came instead, or the core was asleep between handlers.
   */
  *execute(): Journey<Instruction | undefined> {
    const { core, drive } = this;
    const { cpu } = core;
    for (let place = placeOf(core); ; place = placeOf(core)) {
      yield* drive.awaitRoom();
      if (cpu.lockup && !core.preempted) yield { reason: 'lockup', ...cpu.lockup };
      if (cpu.exitCode !== undefined || cpu.resetRequested) return void (yield* drive.step());
      if (cpu.sleep === 'exit' || cpu.sleep === 'held' || cpu.lockup)
        return void (yield* drive.runUntil({ atExceptions: true, isReached: () => cpu.sleep === 'awake' }));
      if (drive.machine.waiting || core.preempted) {
        yield* drive.runUntil({ addresses: [place.pc], atExceptions: true, isReached: () => isAt(core, place) });
        continue;
      }
      if (core.traps.stopsAtBkpt && core.traps.isAtStrayBkpt) yield { reason: 'requested' };
      const instruction = this.memory.instruction(cpu.pc);
      const { instructions } = drive.now;
      yield* drive.step();
      // An interrupt may cut a long instruction short.
      if (drive.now.instructions !== instructions || this.dueAmong(FAULTS)) return instruction;
    }
  }

  /** Executes an instruction, and ends the motion in the handler of a fault that it raises, or with `into` of its SVC. */
  *step(into: boolean): Journey<Instruction | undefined> {
    const instruction = yield* this.execute();
    const raised = this.dueAmong(into ? [...FAULTS, Exception.SVCall] : FAULTS);
    if (raised) {
      yield* this.drive.runUntil({ atExceptions: true, isReached: () => !this.core.nvic.isPending(raised) });
      yield* this.drive.checkBreakpoints();
      yield ARRIVED;
    }
    if (this.dueAmong([Exception.SVCall])) yield* this.runTo(placeOf(this.core));
    return instruction;
  }

  *stepOver(): Journey<Instruction | undefined> {
    const instruction = yield* this.step(false);
    if (instruction && isCall(instruction) && this.core.cpu.pc !== instruction.next)
      yield* this.runTo({ ...placeOf(this.core), pc: instruction.next });
    return instruction;
  }

  /** So that a run does not stop where it starts, not even after an interrupt has come first. */
  *stepOffBreakpoint(): Journey {
    if (this.drive.points.hasBreakpointAt(this.core.cpu.pc)) yield* this.execute();
  }

  *runTo(place: Place): Journey {
    if (isAt(this.core, place) && !this.core.preempted) return;
    yield* this.drive.runUntil({ addresses: [place.pc], isReached: () => isAt(this.core, place) });
  }

  /** Runs until fewer than `depth` handlers are active, and so through any that are tail-chained. */
  *leaveHandler(depth: number): Journey {
    const isReached = () => this.core.nvic.activeCount < depth;
    if (!isReached()) yield* this.drive.runUntil({ atExceptions: true, isReached });
  }

  private dueAmong(exceptions: readonly number[]): number | undefined {
    const { core } = this;
    const { nvic } = core;
    if (!core.preempted) return undefined;
    return exceptions.find(
      (number) => nvic.isPending(number) && nvic.isEnabled(number) && nvic.preempts(number, core.executionPriority()),
    );
  }
}
