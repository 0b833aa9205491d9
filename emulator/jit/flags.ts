import { type Cpu, Status } from '../core/cpu';
import { Layout } from '../memory/linear-memory';
import { Exchange, exchangeOffset, readExchange, writeExchange } from './exchange';
import { type Code, code, i32, i64, local, negated, select, type Value, ValueType } from './wasm/code';
import type { FunctionBody } from './wasm/function-body';

export const readStatus = (word: number): Code => i32.load(0, Layout.status + 4 * word);
export const writeStatus = (word: number, value: Value): Code => i32.store(0, Layout.status + 4 * word, value);

/** The flags that change together. Each group has a byte of a word of forms, and this is that byte's lowest bit. */
export const Flag = { nz: 1, c: 0x100, v: 0x1_0000 } as const;
export const ALL_FLAGS = Flag.nz | Flag.c | Flag.v;

/**
 * Where a group is to be found: in the core's status words, or as the outcome of a sum or a difference of two operands.
 * `noted` says that only the run can tell, from the forms in the exchange.
 */
const Form = { stored: 0, sub: 1, add: 2, noted: 3 } as const;
const ALL_NOTED = Form.noted * ALL_FLAGS;
const ALL_COMPARED = Form.sub * ALL_FLAGS;

const formOf = (forms: number, group: number) => (forms / group) & 3;
const isArithmetic = (form: number) => form === Form.sub || form === Form.add;

/** The values that may be in locals. */
const Held = { result: 1, operands: 2, carry: 4 } as const;

export interface FlagState {
  readonly forms: number;
  /** `Flag`s whose form the exchange does not have. */
  readonly unnoted: number;
  /** `Held` bits: those whose locals are good, and those that memory does not have yet. */
  readonly held: number;
  readonly unsaved: number;
}

/** As other translated code leaves them, but for `stored`, and as the interpreter does. */
export const handedOver = (stored = 0): FlagState => ({
  forms: Form.noted * (ALL_FLAGS & ~stored),
  unnoted: 0,
  held: 0,
  unsaved: 0,
});

/** What holds after either of two paths. If they differ in form, both have called `note`. */
export function commonFlags(a: FlagState, b: FlagState): FlagState {
  const different = a.forms ^ b.forms;
  const forms = a.forms | (Form.noted * ((different | (different >> 1)) & ALL_FLAGS));
  return { forms, unnoted: a.unnoted | b.unnoted, held: different ? 0 : a.held & b.held, unsaved: a.unsaved };
}

/** Whether code that was translated for `expected` can run on from `actual`. */
export function conforms(actual: FlagState, expected: FlagState): boolean {
  const lacking = (expected.held & ~actual.held) | (actual.unsaved & ~expected.unsaved);
  return actual.forms === expected.forms && lacking === 0 && (actual.unnoted & ~expected.unnoted) === 0;
}

/** As they are, but with no reliance on what memory has of the forms. */
export const carriedOver = ({ forms, held }: FlagState): FlagState => ({
  forms,
  unnoted: ALL_FLAGS & ~(forms & (forms >> 1)),
  held,
  unsaved: held,
});

/** The `Flag`s that a condition looks at. */
export const flagsTested = (condition: number): number =>
  [Flag.nz, Flag.c, Flag.nz, Flag.v, Flag.nz | Flag.c, Flag.nz | Flag.v, Flag.nz | Flag.v, 0][condition >> 1];

/** Conditions straight from the operands of a subtraction, by condition code. */
const AFTER_SUBTRACTION: Record<number, ((a: Value, b: Value) => Code) | undefined> = {
  0: i32.eq,
  1: i32.ne,
  2: i32.geU,
  3: i32.ltU,
  8: i32.gtU,
  9: i32.leU,
  10: i32.geS,
  11: i32.ltS,
  12: i32.gtS,
  13: i32.leS,
};

/** `negated` alone could give more than 1. */
const negatedBit = (bit: Code) => (bit.endsWith(i32.eqz('')) ? i32.ne(negated(bit), 0) : negated(bit));

const noteOffset = (group: number) => exchangeOffset(Exchange.flagForms) + ((31 - Math.clz32(group)) >> 3);

/**
 * Lazy flags. An instruction only keeps its operands, which go to memory before anything can exit. An exit describes
 * their form, and `completeFlags` works them out: so they are exact at every exit, and seldom computed.
 */
export class Flags {
  private forms = ALL_NOTED;
  private unnoted = 0;
  private held = 0;
  private unsaved = 0;
  private readonly locals;

  constructor(private readonly body: FunctionBody) {
    const declare = () => body.declare(ValueType.i32);
    this.locals = { result: declare(), left: declare(), right: declare(), carry: declare() };
  }

  get state(): FlagState {
    return { forms: this.forms, unnoted: this.unnoted, held: this.held, unsaved: this.unsaved };
  }

  set state(state: FlagState) {
    ({ forms: this.forms, unnoted: this.unnoted, held: this.held, unsaved: this.unsaved } = state);
  }

  /** Sets N and Z, and gives the result back. */
  setResult(result: Value): Code {
    this.body.emit(local.set(this.locals.result, result));
    this.change(Flag.nz, Form.stored, Held.result);
    return local.get(this.locals.result);
  }

  /** Sets all four, and gives the sum or difference. */
  setArithmetic(kind: 'add' | 'sub', a: Value, b: Value): Code {
    const { left, right } = this.locals;
    // Both are evaluated before either local changes, since an RRX operand reads the old carry from them.
    this.body.emit(local.set(left, code(a) + local.set(right, b)));
    this.held = this.unsaved = 0;
    this.change(ALL_FLAGS, Form[kind], Held.operands);
    return i32[kind](local.get(left), local.get(right));
  }

  setCarry(bit: Value): void {
    this.body.emit(local.set(this.locals.carry, bit));
    this.change(Flag.c, Form.stored, Held.carry);
  }

  setOverflow(bit: Value): void {
    this.body.emit(writeStatus(Status.overflow, bit));
    this.change(Flag.v, Form.stored, 0);
  }

  /** The caller has written all four status words. */
  replaced(): void {
    this.held = this.unsaved = 0;
    this.change(ALL_FLAGS, Form.stored, 0);
  }

  get carry(): Code {
    const stored = this.held & Held.carry ? local.get(this.locals.carry) : readStatus(Status.carry);
    return this.read(Flag.c, stored, i32.geU, (a, b) => i32.ltU(i32.add(a, b), a));
  }

  /** 1 if the condition holds, else 0. */
  test(condition: number): Code {
    const direct = this.forms === ALL_COMPARED ? AFTER_SUBTRACTION[condition] : undefined;
    if (direct) return direct(...this.operands);
    const holds = this.testEven(condition >> 1);
    return condition & 1 ? negatedBit(holds) : holds;
  }

  /** What an exit must store, and its description for `completeFlags`. */
  forExit(): { stores: Code; forms: number } {
    return { stores: this.stores(this.unsaved), forms: this.forms };
  }

  /** Call ahead of exits, so that they need store nothing. */
  save(): void {
    if (this.unsaved !== 0) this.body.emit(this.stores(this.unsaved));
    this.unsaved = 0;
  }

  /** Works these `Flag`s out, for code that reads them and cannot know their form. */
  settle(groups: number): void {
    const wanted = (group: number) => groups & group && formOf(this.forms, group) !== Form.stored;
    if (wanted(Flag.c)) this.setCarry(this.carry);
    if (wanted(Flag.v)) this.setOverflow(this.overflow);
    if (!wanted(Flag.nz)) return;
    if (formOf(this.forms, Flag.nz) !== Form.noted) return void this.setResult(this.word(Status.nonZero));
    this.body.emit(writeStatus(Status.negative, i32.shrS(this.word(Status.negative), 31)));
    this.body.emit(writeStatus(Status.nonZero, this.word(Status.nonZero)));
    this.change(Flag.nz, Form.stored, 0);
  }

  /** Leaves the flags where any code can find them, but for those in `dead`, which are overwritten before any exit. */
  note(dead = 0): void {
    this.forms |= Form.noted * dead;
    const dropped = (dead & Flag.nz ? Held.result : 0) | (dead & Flag.c ? Held.carry : 0);
    this.held &= ~dropped;
    this.unsaved &= ~dropped;
    this.save();
    const { body, forms } = this;
    const unnoted = this.unnoted & ~dead;
    this.unnoted = 0;
    if (unnoted === 0) return;
    if ((forms & (forms >> 1) & ALL_FLAGS & ~dead) === 0) return body.emit(writeExchange(Exchange.flagForms, forms));
    for (const group of Object.values(Flag)) {
      if (unnoted & group) body.emit(i32.store8(0, noteOffset(group), formOf(forms, group)));
    }
  }

  private change(groups: number, form: number, held: number): void {
    const forms = (this.forms & ~(3 * groups)) | (form * groups);
    const different = forms ^ this.forms;
    this.unnoted |= (different | (different >> 1)) & ALL_FLAGS;
    this.forms = forms;
    this.held |= held;
    this.unsaved |= held;
  }

  private stores(which: number): Code {
    const { forms, locals } = this;
    let stores = '';
    // Widened, the result gives both of its words: itself for Z, and its sign for N.
    if (which & Held.result)
      stores += i64.store(0, Layout.status + 4 * Status.nonZero, i64.fromS(local.get(locals.result)));
    if (which & Held.carry) stores += writeStatus(Status.carry, local.get(locals.carry));
    if (which & Held.operands && Object.values(Flag).some((group) => isArithmetic(formOf(forms, group)))) {
      stores += writeExchange(Exchange.left, local.get(locals.left));
      stores += writeExchange(Exchange.right, local.get(locals.right));
    }
    return stores;
  }

  /** EQ, CS, MI, VS, HI, GE and GT. */
  private testEven(test: number): Code {
    const signIsOverflow = () => i32.eq(i32.shrU(this.word(Status.negative), 31), this.overflow);
    const andNonZero = (holds: Code) => i32.and(holds, i32.ne(this.word(Status.nonZero), 0));
    if (test === 0) return i32.eqz(this.word(Status.nonZero));
    if (test === 1) return this.carry;
    if (test === 2) return i32.ltS(this.word(Status.negative), 0);
    if (test === 3) return this.overflow;
    if (test === 4) return andNonZero(this.carry);
    return test === 5 ? signIsOverflow() : andNonZero(signIsOverflow());
  }

  private get operands(): [Code, Code] {
    if (this.held & Held.operands) return [local.get(this.locals.left), local.get(this.locals.right)];
    return [readExchange(Exchange.left), readExchange(Exchange.right)];
  }

  private word(word: number): Code {
    const stored = this.held & Held.result ? local.get(this.locals.result) : readStatus(word);
    return this.read(Flag.nz, stored, i32.sub, i32.add);
  }

  private get overflow(): Code {
    return this.read(
      Flag.v,
      readStatus(Status.overflow),
      (a, b) => i32.shrU(i32.and(i32.xor(a, i32.sub(a, b)), i32.xor(a, b)), 31),
      (a, b) => i32.shrU(i32.and(i32.xor(a, i32.add(a, b)), i32.xor(b, i32.add(a, b))), 31),
    );
  }

  private read(group: number, stored: Code, sub: (a: Code, b: Code) => Code, add: (a: Code, b: Code) => Code): Code {
    const form = formOf(this.forms, group);
    if (form === Form.stored) return stored;
    const [a, b] = this.operands;
    if (form !== Form.noted) return form === Form.sub ? sub(a, b) : add(a, b);
    const noted = i32.load8U(0, noteOffset(group));
    return select(noted, select(i32.eq(noted, Form.sub), sub(a, b), add(a, b)), stored);
  }
}

/** When translated code stops, works out the flags that it has not stored. `forms` is an exit's description. */
export function completeFlags(cpu: Cpu, exchange: Int32Array, forms = ALL_NOTED): void {
  const unknown = Form.noted * (forms & (forms >> 1) & ALL_FLAGS);
  const actual = (forms & ~unknown) | (exchange[Exchange.flagForms] & unknown);
  exchange[Exchange.flagForms] = 0;
  if (actual === 0) return;
  const { status } = cpu;
  const a = exchange[Exchange.left];
  const b = exchange[Exchange.right];
  const nz = actual & 3;
  const c = (actual >> 8) & 3;
  const v = actual >> 16;
  if (nz !== Form.stored) cpu.setResultFlags((nz === Form.add ? a + b : a - b) | 0);
  if (c !== Form.stored) status[Status.carry] = Number(c === Form.add ? (a + b) >>> 0 < a >>> 0 : a >>> 0 >= b >>> 0);
  const exact = v === Form.add ? a + b : a - b;
  if (v !== Form.stored) status[Status.overflow] = Number(exact !== (exact | 0));
}
