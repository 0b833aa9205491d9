import { lowestIn } from '../isa/instruction';
import { type Code, f32, i32, local, type Value, ValueType } from './wasm/code';
import type { FunctionBody } from './wasm/function-body';

/**
 * Guest registers in locals, read on first use. A new value is written through at once, unless it will be replaced before
 * anything but an exit can need it: the host makes only one store a cycle.
 */
export class RegisterFile {
  /** A mask of the registers whose local is up to date. */
  cached = 0;
  /** Those among them that memory may not have. */
  withheld = 0;
  /** Those that the loop being translated keeps from memory until it ends. */
  pinned = 0;
  /** Those that the instruction being translated need not store. */
  shortLived = 0;
  private readonly locals: number[] = [];
  /** The code that stores each one's local. */
  private readonly stores: Code[] = [];
  private readonly access;

  constructor(
    private readonly body: FunctionBody,
    private readonly offset: number,
    private readonly type: ValueType,
  ) {
    this.access = type === ValueType.i32 ? i32 : f32;
  }

  get(register: number): Code {
    this.cache(1 << register);
    return local.get(this.localOf(register));
  }

  set(register: number, value: Value): void {
    const bit = 1 << register;
    const withholds = (this.pinned | this.shortLived) & bit;
    const index = this.localOf(register);
    this.body.emit(withholds ? local.set(index, value) : this.store(register, local.tee(index, value)));
    this.cached |= bit;
    this.withheld = (this.withheld & ~bit) | withholds;
  }

  /** For an exit. */
  publish(mask = this.withheld): void {
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const register = lowestIn(rest);
      this.body.emit((this.stores[register] ??= this.store(register, local.get(this.localOf(register)))));
    }
  }

  /** Leaves just these withheld. */
  settle(kept = 0): void {
    this.publish(this.withheld & ~kept);
    this.cache(kept);
    this.withheld = kept;
  }

  cache(mask: number): void {
    for (let rest = mask & ~this.cached; rest !== 0; rest &= rest - 1) {
      const register = lowestIn(rest);
      this.body.emit(local.set(this.localOf(register), this.access.load(0, this.offset + 4 * register)));
    }
    this.cached |= mask;
  }

  private store(register: number, value: Code): Code {
    return this.access.store(0, this.offset + 4 * register, value);
  }

  private localOf(register: number): number {
    return (this.locals[register] ??= this.body.declare(this.type));
  }
}
