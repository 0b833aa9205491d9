import type { Instruction } from '../isa/instruction';
import { Exception } from '../system/exception-numbers';
import type { Core } from './core';

/** Follows the flow of control, as trace hardware does. */
export interface Observer {
  /**
   * `executed` is false if its condition failed. After an exception return, `nextPc` is EXC_RETURN without its lowest
   * bit. While any observer has this, only the interpreter runs.
   */
  retired?(instruction: Instruction, executed: boolean, nextPc: number): void;
  /** Comes before the handler's first instruction, for a tail chain too. A reset is number 1, and returns to 0. */
  exceptionEntered?(number: number, returnAddress: number, handler: number): void;
  /** The handler has ended. A return, a tail chain or a sleep follows. */
  exceptionLeft?(number: number): void;
  /** The frame is unstacked, and `pc` runs next. */
  exceptionReturned?(pc: number): void;
}

export class Observers {
  isActive = false;
  followsInstructions = false;
  /** Replaced and never changed, so that an observer may remove itself. */
  private all: readonly Observer[] = [];

  constructor(private readonly core: Core) {}

  /** Adding one twice is the same as once. */
  add(observer: Observer): void {
    if (!this.all.includes(observer)) this.replace([...this.all, observer]);
  }

  remove(observer: Observer): void {
    if (this.all.includes(observer)) this.replace(this.all.filter((other) => other !== observer));
  }

  retired(instruction: Instruction, executed: boolean): void {
    for (const observer of this.all) observer.retired?.(instruction, executed, this.core.cpu.pc);
  }

  entered(number: number): void {
    const { cpu, exceptions } = this.core;
    const returnAddress = number === Exception.Reset ? 0 : exceptions.stackedReturnAddress();
    for (const observer of this.all) observer.exceptionEntered?.(number, returnAddress, cpu.pc);
  }

  left(number: number): void {
    for (const observer of this.all) observer.exceptionLeft?.(number);
  }

  returned(): void {
    for (const observer of this.all) observer.exceptionReturned?.(this.core.cpu.pc);
  }

  private replace(all: readonly Observer[]): void {
    this.all = all;
    this.isActive = all.length > 0;
    this.followsInstructions = all.some((observer) => observer.retired !== undefined);
    // The engine may have to change.
    this.core.attention = true;
  }
}
