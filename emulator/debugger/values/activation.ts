import { expressionAt } from '../../firmware/dwarf/address-lists';
import { At, Tag } from '../../firmware/dwarf/constants';
import type { Entry } from '../../firmware/dwarf/entry';
import { readPieces } from '../../firmware/dwarf/expression';
import { registerWords } from '../../firmware/dwarf/register-numbers';
import type { MemoryView } from '../unwind/memory-view';
import { registerOf, type StackEnd, type StackFrame, type Unwinder } from '../unwind/unwinder';
import { computeBits, locate, type Surroundings } from './locate';
import type { Program } from './program';
import { arrayOf, type Type } from './types';
import { attempt, NOWHERE, optimisedOut, type Place, type Value } from './value';
import type { ValueMemory } from './value-memory';

/** A program, and the machine that is running it. */
export interface Debuggee {
  readonly program: Program;
  readonly memory: ValueMemory;
  readonly code: MemoryView;
  readonly unwinder: Unwinder;
}

/** An argument may have been handed down through several callers, each of which knows only its own entry value. */
const DEEPEST_QUESTION = 8;
/** Bounds the work for one variable, however its description branches. */
const MOST_QUESTIONS = 200;
const LARGEST_CONSTANT = 16;

/** One call of a function, and so where its variables are. With no frame, it can still find the static ones. */
export class Activation implements Surroundings {
  readonly memory: ValueMemory;
  /** In a caller this is the last byte of the call: compilers end a scratch register's range just before it. */
  readonly pc: number | undefined;
  private next: Activation | StackEnd | undefined;
  private knownBlocks: Entry[] | undefined;

  constructor(
    readonly debuggee: Debuggee,
    readonly frame?: StackFrame,
    private readonly callers?: Iterator<StackFrame, StackEnd>,
    private readonly callee?: Activation,
    private readonly questions = { depth: 0, asked: 0 },
  ) {
    this.memory = debuggee.memory;
    this.pc = frame && (frame.site === frame.pc ? frame.pc : frame.pc - 1);
  }

  /** The innermost of a stack that begins at `frame`, or where the core is. */
  static innermost(debuggee: Debuggee, frame?: StackFrame): Activation {
    const frames = debuggee.unwinder.frames(frame);
    return new Activation(debuggee, frames.next().value as StackFrame, frames);
  }

  get caller(): Activation | StackEnd {
    if (this.next) return this.next;
    const { callers, debuggee, questions } = this;
    const found = callers?.next().value ?? 'complete';
    return (this.next = typeof found === 'string' ? found : new Activation(debuggee, found, callers, this, questions));
  }

  /** The blocks and inlined calls that it is in, innermost first, and last its function. */
  get blocks(): Entry[] {
    return (this.knownBlocks ??= this.pc === undefined ? [] : this.debuggee.program.info.blocksAt(this.pc));
  }

  valueOf(variable: Entry): Value {
    const type = this.bounded(this.typeOf(variable.type));
    const location = this.debuggee.program.locationOf(variable, this.pc);
    return { type, place: location.length ? locate(location, type.size, this) : this.constant(variable, type.size) };
  }

  typeOf(entry: Entry | undefined): Type {
    return this.debuggee.program.types.read(entry);
  }

  placeOf(variable: Entry): Place {
    return this.ask(() => this.valueOf(variable).place);
  }

  register(register: number, size: number): bigint {
    const first = registerWords(register).at(0);
    const count = Math.ceil(size / 4);
    let bits = 0n;
    for (let index = 0; index < count; index++) {
      const word = first === undefined ? undefined : this.word(first + index);
      if (word === undefined) throw optimisedOut();
      // Core registers hold a long value as a load of several words would leave it.
      const position = register < 16 && this.memory.isBigEndian() ? count - 1 - index : index;
      bits |= BigInt(word) << BigInt(32 * position);
    }
    return bits;
  }

  frameBase(): bigint {
    return this.compute(this.blocks.at(-1), At.frameBase);
  }

  cfa(): bigint {
    const cfa = this.frame && this.debuggee.unwinder.cfaOf(this.frame);
    if (cfa === undefined) throw optimisedOut();
    return BigInt(cfa);
  }

  passed(as: number | Entry): bigint {
    const start = this.start();
    if (typeof as === 'number' && this.pc === start) return this.register(as, 4 * registerWords(as).length);
    const { caller } = this;
    const site = typeof caller === 'string' ? undefined : caller.callOf(start);
    const parameter = site?.children.find((each) => {
      if (typeof as !== 'number') return (each.reference(At.callParameter) ?? each.origin) === as;
      const step = this.debuggee.program.locationOf(each).at(0)?.steps.at(0);
      return step?.op === 'register' && step.register === as;
    });
    if (typeof caller === 'string' || parameter === undefined) throw optimisedOut();
    return caller.compute(parameter, parameter.has(At.callValue) ? At.callValue : At.gnuCallValue);
  }

  /**
   * GCC keeps a variable in a scratch register across a call when it knows that the callee leaves that register alone,
   * and otherwise ends the variable's range in time. Clang's ranges run on through the call that destroys the value.
   */
  private word(register: number): number | undefined {
    const word = this.frame && registerOf(this.frame, register);
    if (word !== undefined || !this.blocks.at(-1)?.unit.root.string(At.producer)?.startsWith('GNU')) return word;
    for (
      let { frame, callee } = this as Activation;
      callee?.frame && frame?.site !== frame?.pc;
      { frame, callee } = callee
    ) {
      const kept = registerOf(callee.frame, register);
      if (kept !== undefined) return kept;
    }
    return undefined;
  }

  private start(): number | undefined {
    const entry = this.blocks.at(-1);
    return entry && this.debuggee.program.info.codeOf(entry).at(0)?.address;
  }

  /** The description of the call that it is making, unless that went elsewhere and a tail call led on to `callee`. */
  private callOf(callee: number | undefined): Entry | undefined {
    const { frame } = this;
    if (frame === undefined || frame.site === frame.pc) return undefined;
    const site = this.blocks
      .flatMap(({ children }) => children)
      .filter(({ tag }) => tag === Tag.callSite || tag === Tag.gnuCallSite)
      .find((each) => (each.pointer(At.callReturnPc) ?? each.pointer(At.lowPc)) === frame.pc);
    const call = this.debuggee.code.instruction(frame.site);
    if (site === undefined || call === undefined) return undefined;
    const target =
      call.op === 'bl' ? call.imm : this.compute(site, site.has(At.callTarget) ? At.callTarget : At.gnuCallTarget);
    return (Number(target) & ~1) >>> 0 === callee ? site : undefined;
  }

  private compute(entry: Entry | undefined, attribute: number): bigint {
    const expression = entry && expressionAt(entry, attribute, this.pc);
    if (entry === undefined || expression === undefined) throw optimisedOut();
    return this.ask(() => computeBits(readPieces(expression, entry.unit), this));
  }

  private ask<T>(question: () => T): T {
    const { questions } = this;
    if (questions.depth === 0) questions.asked = 0;
    if (questions.depth >= DEEPEST_QUESTION || ++questions.asked > MOST_QUESTIONS) throw optimisedOut();
    questions.depth++;
    try {
      return question();
    } finally {
      questions.depth--;
    }
  }

  private constant(variable: Entry, size: number): Place {
    const owner = variable.inheriting(At.constValue);
    const constant = owner?.attribute(At.constValue);
    if (owner === undefined || constant === undefined) return NOWHERE;
    if (constant.kind === 'constant') {
      return { kind: 'held', bytes: this.memory.encode(constant.value, Math.min(size, LARGEST_CONSTANT)) };
    }
    if (constant.kind === 'block') return { kind: 'held', bytes: [...constant.value.rest()] };
    const text = owner.string(At.constValue);
    return text === undefined ? NOWHERE : { kind: 'held', bytes: [...new TextEncoder().encode(text), 0] };
  }

  /** Gives a variable-length array its present length. */
  private bounded(type: Type): Type {
    if (type.kind !== 'array') return type;
    const { bounds } = type;
    const element = this.bounded(type.element);
    const count = bounds
      ? attempt(
          () => this.lengthBy(bounds),
          () => undefined,
        )
      : type.count;
    return element === type.element && count === type.count ? type : arrayOf(element, count);
  }

  private lengthBy(bounds: Entry): number {
    const attribute = bounds.has(At.count) ? At.count : At.upperBound;
    const variable = bounds.reference(attribute);
    const bits = variable
      ? this.ask(() => this.memory.bitsOf(this.valueOf(variable)))
      : this.compute(bounds, attribute);
    return Number(BigInt.asUintN(32, attribute === At.count ? bits : bits + 1n));
  }
}
