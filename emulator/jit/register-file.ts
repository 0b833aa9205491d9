import { registersIn } from '../isa/instruction';
import { type Code, f32, i32, local, type Value, ValueType } from './wasm/code';
import type { FunctionBody } from './wasm/function-body';

/** Guest registers in locals. They are read on first use and written through at once, so an exit has nothing to save. */
export class RegisterFile {
  /** A mask of the registers whose local is up to date. */
  cached = 0;
  /** Those that memory does not have, since they will be set again before the code can do anything but exit. */
  private withheld = 0;
  private readonly locals: number[] = [];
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

  set(register: number, value: Value, withhold = false): void {
    const index = this.localOf(register);
    this.body.emit(withhold ? local.set(index, value) : this.store(register, local.tee(index, value)));
    this.cached |= 1 << register;
    this.withheld = withhold ? this.withheld | (1 << register) : this.withheld & ~(1 << register);
  }

  /** For an exit. */
  publish(): void {
    if (this.withheld === 0) return;
    for (const register of registersIn(this.withheld)) this.body.emit(this.store(register, this.get(register)));
  }

  cache(mask: number): void {
    for (let rest = mask & ~this.cached; rest !== 0; rest &= rest - 1) {
      const register = 31 - Math.clz32(rest & -rest);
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
