import type { Core } from '../../core/core';
import { IPSR_MASK } from '../../core/cpu';
import {
  BASIC_FRAME,
  BASIC_FRAME_SIZE,
  EXTENDED_FRAME_SIZE,
  PADDED,
  PROCESS_STACK,
  STACKED_REGISTERS,
  TO_THREAD,
} from '../../core/exceptions';
import type { Firmware } from '../../firmware';
import type { FrameRules, RegisterRule } from '../../firmware/dwarf/frame-program';
import { FrameTable } from '../../firmware/dwarf/frame-table';
import { FIRST_SINGLE } from '../../firmware/dwarf/register-numbers';
import { LR, PC, SP } from '../../isa/instruction';
import { epilogueRules, hasDiscardedLink, LEAF_RULES, prologueRules, stackChange } from './code-rules';
import { MemoryView } from './memory-view';

export interface StackFrame {
  /** The next instruction to run. */
  readonly pc: number;
  /** The instruction that the frame is at, by which to find its function and line: in a caller, the call. */
  readonly site: number;
  /** R0 to R14, undefined where the value is lost. */
  readonly registers: readonly (number | undefined)[];
  /** The bits of S0 to S31, likewise. */
  readonly floats: readonly (number | undefined)[];
  /** The exception being handled, or 0 in Thread mode. */
  readonly exception: number;
  /** EPSR's IT and ICI bits, as `Cpu.itState` holds them. */
  readonly itState: number;
  /** The exception that stopped this frame, where the frame before is its handler. */
  readonly interruptedBy?: number;
  /** It was found without call frame information, or through a frame that was. */
  readonly guessed: boolean;
}

/** `lost` is a stack that goes on where it cannot be followed. */
export type StackEnd = 'complete' | 'lost';

const SCRATCH_REGISTERS = new Set(STACKED_REGISTERS);
/** S0 to S15 are a callee's to change, and an exception's to stack. */
const SCRATCH_FLOATS = 16;
export const LR_AT_RESET = 0xffff_ffff;

export const isExcReturn = (value: number) => value >> 5 === -1 && [0b0001, 0b1001, 0b1101].includes(value & 15);

/** A breakpoint's condition comes here each time, and `Array.from` is ten times slower. */
function unsignedCopy(words: Int32Array): number[] {
  const copy = [];
  for (let index = 0; index < words.length; index++) copy.push(words[index] >>> 0);
  return copy;
}

/** Where the core is now. */
export function currentFrame({ cpu }: Core): StackFrame {
  const { pc, ipsr, itState } = cpu;
  const [registers, floats] = [unsignedCopy(cpu.r), unsignedCopy(cpu.s)];
  return { pc, site: pc, registers, floats, exception: ipsr, itState, guessed: false };
}

/** An R or S register, by DWARF's number. */
export function registerOf({ pc, registers, floats }: StackFrame, register: number): number | undefined {
  if (register === PC) return pc;
  return register >= FIRST_SINGLE ? floats.at(register - FIRST_SINGLE) : registers.at(register);
}

/** Walks the call stack, through exception frames and from one stack to the other. It only looks, and always ends. */
export class Unwinder {
  private readonly memory: MemoryView;
  private readonly table: FrameTable;
  /** Deep recursion asks for the same few addresses again and again. */
  private readonly described = new Map<number, FrameRules | undefined>();

  constructor(
    private readonly core: Core,
    private readonly firmware: Firmware,
  ) {
    this.memory = new MemoryView(core);
    this.table = new FrameTable(firmware);
  }

  /** Innermost first. */
  *frames(innermost = currentFrame(this.core)): Generator<StackFrame, StackEnd> {
    let frame: StackFrame | StackEnd = this.beforeSuspendedPush(innermost);
    for (; typeof frame !== 'string'; frame = this.callerOf(frame)) yield frame;
    return frame;
  }

  /** What `handler` interrupted, given its registers as they are when it branches to `excReturn`. */
  interrupted(handler: StackFrame, excReturn: number): StackFrame | undefined {
    const address = excReturn & PROCESS_STACK ? this.core.cpu.psp >>> 0 : handler.registers[SP];
    return address === undefined ? undefined : this.unstacked(handler, excReturn, address);
  }

  /** Like `interrupted`, for an exception frame at `address`, such as one that a kernel has put aside. */
  unstacked(handler: StackFrame, excReturn: number, address: number): StackFrame | undefined {
    if (handler.exception === 0 || !isExcReturn(excReturn)) return undefined;
    const words = Array.from({ length: BASIC_FRAME_SIZE / 4 }, (_, slot) => this.memory.word(address + 4 * slot));
    const [returnAddress, xpsr] = words.slice(STACKED_REGISTERS.length);
    if (returnAddress === undefined || xpsr === undefined) return undefined;
    const exception = xpsr & IPSR_MASK;
    if (exception === 0 ? (excReturn & TO_THREAD) === 0 : !this.mayResume(exception, excReturn)) return undefined;

    const registers = [...handler.registers];
    STACKED_REGISTERS.forEach((register, slot) => (registers[register] = words[slot]));
    registers[SP] =
      address + (excReturn & BASIC_FRAME ? BASIC_FRAME_SIZE : EXTENDED_FRAME_SIZE) + (xpsr & PADDED ? 4 : 0);
    const pc = (returnAddress & ~1) >>> 0;
    const itState = ((xpsr >>> 25) & 3) | ((xpsr >>> 8) & 0xfc);
    const { guessed, exception: interruptedBy } = handler;
    const floats = handler.floats.map((value, index) => {
      if (index >= SCRATCH_FLOATS) return value;
      return excReturn & BASIC_FRAME ? undefined : this.stackedFloat(address + BASIC_FRAME_SIZE, index);
    });
    return this.beforeSuspendedPush({ pc, site: pc, registers, floats, exception, itState, interruptedBy, guessed });
  }

  /** The canonical frame address: SP as it was when the frame's function was called. */
  cfaOf(frame: StackFrame): number | undefined {
    const rules = this.exactRules(frame);
    const base = rules && frame.registers.at(rules.cfaRegister);
    return rules && base !== undefined ? base + rules.cfaOffset : undefined;
  }

  /** While a lazy save is still to be made, the room for it holds nothing, and the registers are as they were. */
  private stackedFloat(address: number, index: number): number | undefined {
    const { cpu, scb } = this.core;
    if (scb.FPCCR.LSPACT && scb.FPCAR.value === address) return cpu.s[index] >>> 0;
    return this.memory.word(address + 4 * index);
  }

  private mayResume(exception: number, excReturn: number): boolean {
    const { nvic } = this.core;
    return (excReturn & TO_THREAD) === 0 && exception < nvic.count && nvic.isActive(exception);
  }

  /** A push that was interrupted part of the way shows its final SP, though the PC is still at it. */
  private beforeSuspendedPush(frame: StackFrame): StackFrame {
    const sp = frame.registers[SP];
    const instruction = frame.itState !== 0 && (frame.itState & 15) === 0 && this.memory.instruction(frame.pc);
    const change = instruction ? (stackChange(instruction) ?? 0) : 0;
    if (change >= 0 || sp === undefined) return frame;
    return {
      ...frame,
      itState: 0,
      registers: frame.registers.map((value, index) => (index === SP ? sp - change : value)),
    };
  }

  private callerOf(frame: StackFrame): StackFrame | StackEnd {
    const { memory } = this;
    const { symbols, entry } = this.firmware;
    const owner = symbols.containing(frame.site);
    const start = owner?.kind === 'function' ? owner.address : undefined;
    const end = start === (entry & ~1) >>> 0 ? 'complete' : 'lost';

    const exact = this.exactRules(frame);
    const link = frame.registers[LR];
    // In a loop, the call that overwrote LR may lie beyond the PC.
    const reached = link !== undefined && symbols.containing(link) === owner ? Math.max(link, frame.site) : frame.site;
    if (start !== undefined && !exact?.registers.has(LR) && hasDiscardedLink(memory, symbols, start, reached))
      return end;
    if (exact) return this.follow(frame, exact, frame.guessed) ?? end;

    const call = link === undefined ? undefined : memory.callBefore(link);
    const pointer = call?.op === 'blx' ? frame.registers[call.rm] : undefined;
    // A call through a pointer has only just arrived, perhaps where there is no code at all.
    if (pointer !== undefined && pointer >>> 1 === frame.pc >>> 1)
      return this.follow(frame, LEAF_RULES, frame.guessed) ?? end;

    const scanned = start === undefined ? undefined : prologueRules(memory, start, frame.site);
    const caller = scanned && this.follow(frame, scanned, true);
    if (caller) return caller;
    // Once a function has made a call, LR points back into it and says nothing of its caller.
    if (link === undefined || (owner !== undefined && symbols.containing(link - 2) === owner)) return end;
    return this.follow(frame, LEAF_RULES, true) ?? end;
  }

  private exactRules({ pc, site, itState }: StackFrame): FrameRules | undefined {
    const { symbols } = this.firmware;
    const inFunction = site === pc && (itState & 15) === 0 && symbols.containing(pc)?.kind === 'function';
    return (inFunction ? epilogueRules(this.memory, symbols, pc) : undefined) ?? this.describedAt(site);
  }

  private describedAt(address: number): FrameRules | undefined {
    if (!this.described.has(address)) this.described.set(address, this.table.at(address));
    return this.described.get(address);
  }

  /** Undefined if the rules lead to nothing that could be a caller. */
  private follow(frame: StackFrame, rules: FrameRules, guessed: boolean): StackFrame | 'complete' | undefined {
    const [sp, base] = [frame.registers[SP], frame.registers.at(rules.cfaRegister)];
    if (sp === undefined || base === undefined) return undefined;
    const cfa = base + rules.cfaOffset;
    // Only a frame that has made no call can be empty, so the walk cannot go round in circles.
    if (cfa < sp || (cfa === sp && frame.site !== frame.pc)) return undefined;
    const recovered = (register: number) => this.recover(frame, register, rules.registers.get(register), cfa);
    const link = recovered(LR);
    if (link === undefined) return undefined;
    const registers = frame.registers.map((_, register) => {
      if (register === SP) return cfa;
      return SCRATCH_REGISTERS.has(register) ? undefined : recovered(register);
    });

    const floats = frame.floats.map((_, index) =>
      index < SCRATCH_FLOATS ? undefined : recovered(FIRST_SINGLE + index),
    );

    const { exception } = frame;
    if (isExcReturn(link)) return this.interrupted({ ...frame, registers, floats, guessed }, link);
    const call = this.memory.callBefore(link);
    if (call) return { pc: call.next, site: call.address, registers, floats, exception, itState: 0, guessed };
    // A kernel starts a task as if from the first instruction of a function that catches its return.
    const isOutermost = link === LR_AT_RESET || this.firmware.symbols.at(link - 1)?.kind === 'function';
    return exception === 0 && isOutermost ? 'complete' : undefined;
  }

  private recover(
    frame: StackFrame,
    register: number,
    rule: RegisterRule | undefined,
    cfa: number,
  ): number | undefined {
    switch (rule?.kind) {
      case undefined:
        return registerOf(frame, register);
      case 'saved':
        return this.memory.word(cfa + rule.offset);
      case 'value':
        return (cfa + rule.offset) >>> 0;
      case 'register':
        return registerOf(frame, rule.register);
      case 'unknown':
        return undefined;
    }
  }
}
