import type { Core } from '../../core/core';
import { Status } from '../../core/cpu';
import { FLUSH_TO_ZERO, INEXACT, ROUNDING_MASK, UNDERFLOW } from '../../fpu/fpscr';
import { Assured, type Emitter } from '../emitter';
import { readStatus, writeStatus } from '../flags';
import { type Code, f32, f64, i32, i64, ValueType } from '../wasm/code';

/** As `magnitudeBits` gives them. */
const [SMALLEST_NORMAL, INFINITY] = [0x0100_0000, 0xff00_0000];
const ZERO = f32.const(0);
const FAST_MASK = ROUNDING_MASK | FLUSH_TO_ZERO | INEXACT;
/** The low bits of a double that lies halfway between two singles. */
const HALFWAY = 0x1000_0000;

/** Without the sign, a float's bits sort as its size does. Integers are cheaper to compare with a constant. */
const magnitudeBits = (value: Code) => i32.shl(i32.bitsOf(value), 1);
const isTiny = (value: Code) => i32.leU(magnitudeBits(value), SMALLEST_NORMAL);
const isTinyDouble = (value: Code) => f64.lt(f64.abs(value), f64.const(2 ** -126));
const flushes = () => i32.ne(i32.and(readStatus(Status.fpscr), FLUSH_TO_ZERO), 0);
const isNotFinite = (value: Code) => i32.geU(magnitudeBits(value), INFINITY);

export const isFastMode = ({ cpu }: Core): boolean => (cpu.status[Status.fpscr] & FAST_MASK) === INEXACT;
export const leavesFastMode = (): Code => i32.ne(i32.and(readStatus(Status.fpscr), FAST_MASK), INEXACT);

/**
 * One instruction's arithmetic on the host's FPU, guarded so that the result and the flags are the M4's. The usual form
 * needs IXC to be set already and flush-to-zero to be off. The careful form, for code seen to run otherwise, works out
 * IXC and UFC, and keeps away from subnormals only under flush-to-zero. Both round to nearest only.
 */
export class HostArithmetic {
  private readonly careful: boolean;
  private readonly inexactIf: Code[] = [];

  constructor(private readonly emitter: Emitter) {
    this.careful = emitter.isTroubled || !isFastMode(emitter.core);
    if (emitter.assured & Assured.floatFast) {
      this.careful = false;
    } else if (this.careful) {
      emitter.guard(i32.and(readStatus(Status.fpscr), ROUNDING_MASK));
    } else {
      emitter.guard(leavesFastMode());
      emitter.assured |= Assured.floatFast;
    }
  }

  input(register: number, negated = false): Code {
    const value = this.emitter.floats.get(register);
    this.refuseSubnormal(value);
    return negated ? f32.neg(value) : value;
  }

  /** A sum that is tiny is also exact, so only flush-to-zero makes anything of it. */
  add(a: Code, b: Code): Code {
    const sum = this.finite(f32.add(a, b));
    this.refuseSubnormal(sum);
    this.inexactIf.push(i32.or(f32.ne(f32.sub(sum, a), b), f32.ne(f32.sub(sum, b), a)));
    return sum;
  }

  multiply(a: Code, b: Code): Code {
    const product = this.inRange(f32.mul(a, b), i32.and(f32.ne(a, ZERO), f32.ne(b, ZERO)), () => {
      const exact = f64.mul(f64.promote(a), f64.promote(b));
      return i32.and(isTinyDouble(exact), f64.ne(exact, f64.promote(f32.mul(a, b))));
    });
    this.inexactUnless(a, b, product);
    return product;
  }

  divide(a: Code, b: Code): Code {
    const quotient = this.inRange(f32.div(a, this.finite(b)), f32.ne(a, ZERO));
    this.inexactUnless(quotient, b, a);
    return quotient;
  }

  squareRoot(a: Code): Code {
    const root = this.finite(f32.sqrt(a));
    this.inexactUnless(root, root, a);
    return root;
  }

  /** The product is exact in a double. Rounding the sum twice goes wrong only if the first lands on a halfway point. */
  fusedMultiplyAdd(addend: Code, a: Code, b: Code): Code {
    const { emitter } = this;
    const [product, wideAddend] = [this.wide(f64.mul(f64.promote(a), f64.promote(b))), f64.promote(addend)];
    const sum = this.wide(f64.add(product, wideAddend));
    const sumIsInexact = i32.or(f64.ne(f64.sub(sum, product), wideAddend), f64.ne(f64.sub(sum, wideAddend), product));
    const result = this.inRange(f32.demote(sum), f64.ne(sum, f64.const(0)), () => {
      emitter.guard(sumIsInexact);
      return i32.and(isTinyDouble(sum), f64.ne(sum, f64.promote(f32.demote(sum))));
    });
    emitter.body.rarely(i32.eq(i32.and(i32.wrap(i64.bitsOf(sum)), 2 * HALFWAY - 1), HALFWAY), () =>
      emitter.guard(sumIsInexact),
    );
    this.inexactIf.push(sumIsInexact, f64.ne(f64.promote(result), sum));
    return result;
  }

  toInteger(a: Code, scale: number, [lowest, highest]: [number, number], toNearest: boolean): Code {
    const exact = this.wide(f64.mul(f64.promote(a), f64.const(scale)));
    const whole = this.wide(toNearest ? f64.nearest(exact) : f64.trunc(exact));
    this.emitter.guard(i32.eqz(i32.and(f64.le(f64.const(lowest), whole), f64.le(whole, f64.const(highest)))));
    this.inexactIf.push(f64.ne(whole, exact));
    return lowest < 0 ? i32.fromF64S(whole) : i32.fromF64U(whole);
  }

  fromInteger(integer: Code, signed: boolean, scale: number): Code {
    const value = this.emitter.keep(signed ? f32.fromS(integer) : f32.fromU(integer), ValueType.f32);
    this.inexactIf.push(f64.ne(f64.promote(value), signed ? f64.fromS(integer) : f64.fromU(integer)));
    return scale === 1 ? value : f32.mul(value, f32.const(scale));
  }

  finish(register: number, result: Code): void {
    const { body, floats } = this.emitter;
    if (this.careful) {
      const inexact = i32.mul(this.inexactIf.reduce(i32.or), INEXACT);
      body.emit(writeStatus(Status.fpscr, i32.or(readStatus(Status.fpscr), inexact)));
    }
    floats.set(register, result);
  }

  private wide(value: Code): Code {
    return this.emitter.keep(value, ValueType.f64);
  }

  private finite(value: Code): Code {
    const result = this.emitter.keep(value, ValueType.f32);
    this.emitter.guard(isNotFinite(result));
    return result;
  }

  /** Finite, and tiny only if it is exactly zero, or `underflows` can tell. One comparison passes all that is normal. */
  private inRange(value: Code, isNotExactlyZero: Code, underflows?: () => Code): Code {
    const { emitter } = this;
    const result = emitter.keep(value, ValueType.f32);
    const isUnusual = i32.geU(i32.sub(magnitudeBits(result), SMALLEST_NORMAL + 1), INFINITY - SMALLEST_NORMAL - 1);
    emitter.body.rarely(isUnusual, () => {
      if (!this.careful || underflows === undefined)
        return emitter.guard(i32.or(isNotFinite(result), isNotExactlyZero));
      emitter.guard(i32.or(isNotFinite(result), i32.and(isNotExactlyZero, flushes())));
      // Should a later guard fail, the interpreter raises the same.
      const flag = emitter.keep(i32.mul(underflows(), UNDERFLOW));
      emitter.body.emit(writeStatus(Status.fpscr, i32.or(readStatus(Status.fpscr), flag)));
    });
    return result;
  }

  private refuseSubnormal(value: Code): void {
    if (this.careful)
      this.emitter.body.rarely(isTiny(value), () => this.emitter.guard(i32.and(f32.ne(value, ZERO), flushes())));
  }

  private inexactUnless(a: Code, b: Code, product: Code): void {
    this.inexactIf.push(f64.ne(f64.mul(f64.promote(a), f64.promote(b)), f64.promote(product)));
  }
}
