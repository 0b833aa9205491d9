import type { Core } from '../../core/core';
import type { Firmware } from '../../firmware';
import type { Scope } from '../../firmware/dwarf/debug-info';
import { type Instruction, LR, SP } from '../../isa/instruction';
import { isExcReturn, type StackFrame, Unwinder } from '../unwind/unwinder';
import type { Drive } from './drive';
import { type InstructionSteps, isCall, placeOf } from './instruction-steps';
import { LineCursor } from './line-cursor';
import { LoopExits } from './loop-exits';
import type { Journey } from './motion';
import { SourceLines } from './source-lines';

/** Thumb-1 code calls these to jump through a table, so they do not come back to their caller's next instruction. */
const SWITCH_HELPER = /^__(gnu_thumb1_case_|ARM_common_switch)/;
/** What linkers put between a call and a function that is out of its reach. */
const VENEER = /_veneer$|^__Thumb.*Thunk_/;
const MOST_FRAMES = 64;

/** Steps by source line. Each gives the number of inlined calls to hide where it ends. */
export class LineSteps {
  readonly lines: SourceLines;
  readonly unwinder: Unwinder;
  private readonly core: Core;

  constructor(
    private readonly drive: Drive,
    private readonly steps: InstructionSteps,
    readonly firmware: Firmware,
  ) {
    this.core = drive.core;
    this.lines = SourceLines.of(firmware);
    this.unwinder = new Unwinder(drive.core, firmware);
  }

  *step(into: boolean, hidden: number): Journey<number> {
    const { core, drive, lines } = this;
    const { cpu } = core;
    if (into && hidden > 0) return hidden - 1;
    if (lines.at(cpu.pc) === undefined && this.callerWithLines() === undefined) {
      yield* into ? this.steps.step(true) : this.steps.stepOver();
      yield* drive.checkBreakpoints();
      return 0;
    }
    const cursor = new LineCursor(lines, into, cpu.pc, hidden);
    const loop = new LoopExits(({ op, imm }) => into && (op === 'blx' || this.isEnterable(imm >>> 0)));
    for (let version = cursor.version; ;) {
      const move = yield* this.move(into, loop);
      yield* drive.checkBreakpoints();
      if (move === 'diverted') return 0;
      if (move === 'entered') cursor.enterFunction(cpu.pc);
      if (move === 'returned') cursor.leaveFunction();
      const ending = this.isGlue(cpu.pc) ? undefined : cursor.endingAt(cpu.pc);
      if (ending !== undefined) return ending;
      if (version !== cursor.version) loop.clear();
      version = cursor.version;
    }
  }

  /** Throws at once if there is nowhere to go. */
  stepOut(hidden: number): Journey<number> {
    const scope = this.lines.scopesAt(this.core.cpu.pc).at(hidden);
    if (scope?.inlined) return this.leaveInlinedCall(scope);
    const [, caller] = this.unwinder.frames();
    if (caller === undefined && this.core.cpu.ipsr === 0)
      throw new Error('There is no caller to step out to: this is the outermost function that can be found');
    return this.returnTo(caller);
  }

  /** Goes one instruction further in this function, or round a loop, with any call that is not to be entered. */
  private *move(into: boolean, loop: LoopExits): Journey<'stayed' | 'entered' | 'returned' | 'diverted'> {
    const { core, steps } = this;
    const { cpu, nvic } = core;
    const from = placeOf(core);
    const depth = nvic.activeCount;
    if (this.lines.at(from.pc) === undefined && !this.isGlue(from.pc)) {
      const caller = this.callerWithLines();
      if (caller) yield* this.returnTo(caller);
      return caller && caller.interruptedBy === undefined ? 'returned' : 'diverted';
    }

    let instruction: Instruction | undefined;
    const exits = loop.take(from.pc);
    if (exits) {
      this.core.traps.passOver();
      const isReached = () => cpu.ipsr === from.exception && exits.get(cpu.pc) === cpu.r[SP] >>> 0;
      yield* this.drive.runUntil({ addresses: [...exits.keys()], isReached });
    } else {
      instruction = yield* steps.step(into);
      if (instruction === undefined) return 'diverted';
      if (cpu.ipsr !== from.exception || nvic.activeCount < depth || this.hasChainedToItself(instruction)) {
        yield* steps.leaveHandler(depth);
        return 'diverted';
      }
      loop.note(instruction, from.sp);
      if (cpu.pc === instruction.next && !instruction.branches) return 'stayed';
    }

    const { symbols } = this.firmware;
    const owner = symbols.containing(cpu.pc);
    const calls = instruction !== undefined && isCall(instruction) && cpu.pc !== instruction.next;
    const tailCalls = !calls && owner?.address === cpu.pc && owner !== symbols.containing(from.pc);
    if (!calls && !tailCalls) return instruction && this.hasReturned(instruction) ? 'returned' : 'stayed';
    if (SWITCH_HELPER.test(owner?.name ?? '') || (into && this.isGlue(cpu.pc))) return 'stayed';
    if (into && this.isEnterable(cpu.pc)) return 'entered';
    // Assembly falls from one function into the next.
    if (tailCalls && cpu.pc === instruction?.next) return 'stayed';
    if (isExcReturn(cpu.r[LR])) {
      yield* steps.leaveHandler(depth);
      return 'diverted';
    }
    yield* steps.runTo({ ...placeOf(core), pc: (cpu.r[LR] & ~1) >>> 0 });
    return calls ? 'stayed' : 'returned';
  }

  private hasChainedToItself({ op, branches }: Instruction): boolean {
    const { cpu } = this.core;
    if (cpu.ipsr === 0 || !branches || op === 'b' || op === 'cbz' || !isExcReturn(cpu.r[LR])) return false;
    return this.steps.memory.vector(cpu.ipsr) === cpu.pc + 1;
  }

  private hasReturned({ op, next }: Instruction): boolean {
    const { pc } = this.core.cpu;
    if (pc === next || op === 'b' || op === 'cbz' || op === 'tableBranch') return false;
    return this.steps.memory.callBefore(pc + 1) !== undefined;
  }

  private isGlue(address: number): boolean {
    const name = this.firmware.symbols.containing(address)?.name ?? '';
    return SWITCH_HELPER.test(name) || VENEER.test(name);
  }

  private isEnterable(address: number): boolean {
    return this.lines.at(address) !== undefined;
  }

  private callerWithLines(): StackFrame | undefined {
    let count = 0;
    for (const frame of this.unwinder.frames()) {
      if (count > 0 && (frame.interruptedBy !== undefined || this.lines.at(frame.site))) return frame;
      if (++count > MOST_FRAMES) break;
    }
    return undefined;
  }

  /** Without a caller, out of the handler. */
  private *returnTo(caller: StackFrame | undefined): Journey<number> {
    const { core, steps } = this;
    const depth = core.nvic.activeCount;
    const sp = caller?.registers[SP];
    yield* steps.stepOffBreakpoint();
    if (caller === undefined || sp === undefined || caller.interruptedBy !== undefined)
      yield* steps.leaveHandler(depth);
    else yield* steps.runTo({ pc: caller.pc, sp, exception: caller.exception });
    return this.lines.inlinedCallsStartingAt(core.cpu.pc);
  }

  private *leaveInlinedCall(scope: Scope): Journey<number> {
    const { cpu } = this.core;
    const loop = new LoopExits(() => false);
    for (;;) {
      const move = yield* this.move(false, loop);
      yield* this.drive.checkBreakpoints();
      if (move !== 'stayed' || !(this.isGlue(cpu.pc) || this.lines.scopesAt(cpu.pc).includes(scope)))
        return this.lines.inlinedCallsStartingAt(cpu.pc);
    }
  }
}
