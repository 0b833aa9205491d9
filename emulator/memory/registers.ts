import type { StateRegistry } from '../state/state-registry';
import { type AccessSize, type Device, sizeMask } from './device';

/**
 * How a field answers the bus. `wo` keeps what is written and reads 0. `w1c` and `w1s` clear or set the bits written
 * as 1. `unmodelled` is stored like `rw`, but nothing acts on it.
 */
export type FieldAccess = 'rw' | 'ro' | 'wo' | 'w1c' | 'w1s' | 'unmodelled';

export interface Field {
  readonly low: number;
  readonly width: number;
  readonly access: FieldAccess;
  readonly about?: string;
}

export function bits(high: number, low: number, access: FieldAccess, about?: string): Field {
  return { low, width: high - low + 1, access, about };
}

export function bit(position: number, access: FieldAccess, about?: string): Field {
  return bits(position, position, access, about);
}

export interface RegisterDeclaration {
  /** Byte offset, a multiple of 4. */
  readonly at: number;
  /** Default 0. */
  readonly reset?: number;
  readonly about?: string;
  /** Names are upper case. Bits outside every field keep their reset value. */
  readonly fields: Readonly<Record<string, Field>>;
}

export type RegisterLayout = Readonly<Record<string, RegisterDeclaration>>;

/** `written` is the bus value in its byte lanes, `lanes` their mask, and `before` the register's previous value. */
export type WriteListener = (written: number, lanes: number, before: number) => void;

export interface Binding {
  /** Computes the value. Views call it too, so it has no side effects. */
  read?: () => number;
  /** Receives the value that the access rules make of a write. */
  write?: (value: number) => void;
}

const fieldMask = ({ low, width }: Field) => (0xffffffff >>> (32 - width)) << low;

const classes = new WeakMap<RegisterDeclaration['fields'], typeof Register>();

/** A register as the bus sees it. All have this one class, which keeps every access quick. */
export class Word {
  binding: Binding = { read: undefined, write: undefined };
  steadiness: (() => number) | undefined = undefined;
  command: ((written: number) => void) | undefined = undefined;
  readonly writeListeners: WriteListener[] = [];
  readonly readListeners: (() => void)[] = [];
  private readonly stored: number;
  private readonly hidden: number;
  private readonly clearable: number;
  private readonly settable: number;

  constructor(
    fields: RegisterDeclaration['fields'],
    private readonly words: Uint32Array,
    private readonly index: number,
  ) {
    const masks = { rw: 0, ro: 0, wo: 0, w1c: 0, w1s: 0, unmodelled: 0 };
    for (const field of Object.values(fields)) masks[field.access] |= fieldMask(field);
    this.stored = masks.rw | masks.wo | masks.unmodelled;
    this.hidden = masks.wo;
    this.clearable = masks.w1c;
    this.settable = masks.w1s;
  }

  get value(): number {
    return this.words[this.index];
  }

  set value(value: number) {
    this.words[this.index] = value;
  }

  steadyUntil(): number {
    return this.steadiness?.() ?? (this.binding.read || this.readListeners.length > 0 ? 0 : Infinity);
  }

  peek(): number {
    return (this.current() & ~this.hidden) >>> 0;
  }

  read(): number {
    const value = this.peek();
    if (this.readListeners.length > 0) for (const listener of this.readListeners) listener();
    return value;
  }

  write(written: number, lanes: number): void {
    if (this.command) return this.command(written);
    const before = this.current();
    const stored = this.stored & lanes;
    const value = ((before & ~stored & ~(written & this.clearable)) | (written & (stored | this.settable))) >>> 0;
    if (this.binding.write) this.binding.write(value);
    else this.value = value;
    for (const listener of this.writeListeners) listener(written, lanes, before);
  }

  private current(): number {
    return this.binding.read ? this.binding.read() : this.value;
  }
}

/** One word. `value` and the named fields are the model's own way in: they heed no access rule and call no listener. */
export class Register {
  /** The hottest code reads `word.value`, which is quicker than an accessor that many classes share. */
  constructor(readonly word: Word) {}

  /** Registers with the same fields share a class. Accessors on each instance would make every use a slow look-up. */
  static withFields(fields: RegisterDeclaration['fields']): typeof Register {
    const known = classes.get(fields);
    if (known !== undefined) return known;
    class WithFields extends Register {}
    for (const [name, field] of Object.entries(fields)) {
      const [mask, low] = [fieldMask(field), field.low];
      Object.defineProperty(WithFields.prototype, name, {
        get(this: Register) {
          return (this.word.value & mask) >>> low;
        },
        set(this: Register, value: number) {
          const { word } = this;
          word.value = (word.value & ~mask) | ((value << low) & mask);
        },
      });
    }
    classes.set(fields, WithFields);
    return WithFields;
  }

  get value(): number {
    return this.word.value;
  }

  set value(value: number) {
    this.word.value = value;
  }

  /** For a value that lives elsewhere, such as a counter. */
  bind({ read, write }: Binding): void {
    this.word.binding = { read, write };
  }

  /** Runs after each bus write has been stored. */
  onWrite(listener: WriteListener): void {
    this.word.writeListeners.push(listener);
  }

  /** For a register whose writes only act: nothing is stored, and its value need not be worked out first. */
  takesCommands(command: (written: number) => void): void {
    this.word.command = command;
  }

  /** Runs after each bus read, but not after a peek. */
  onRead(listener: () => void): void {
    this.word.readListeners.push(listener);
  }

  /** Declares `Device.steadyUntil` for a register that is computed or listened to. One that is only stored needs none. */
  holdsSteady(until = () => Infinity): void {
    this.word.steadiness = until;
  }

  peek(): number {
    return this.word.peek();
  }
}

export type Registers<Layout extends RegisterLayout> = {
  readonly [Name in keyof Layout]: Register & { -readonly [FieldName in keyof Layout[Name]['fields']]: number };
};

/** Declared registers as a bus device, with their reset and snapshots. Gaps read 0 and ignore writes. */
export class RegisterBlock<Layout extends RegisterLayout = RegisterLayout> implements Device {
  readonly registers: Registers<Layout>;
  /** By offset in words. */
  private readonly placed: (Word | undefined)[] = [];

  constructor(
    name: string,
    readonly layout: Layout,
    state: StateRegistry,
  ) {
    const declarations = Object.entries(layout);
    const words = Uint32Array.from(declarations, ([, { reset = 0 }]) => reset);
    state.record(`${name}.registers`, { words });
    const named = declarations.map(([registerName, declaration], index) => {
      if (this.placed[declaration.at >>> 2]) throw new Error(`${name}.${registerName} shares its offset`);
      const register = new (Register.withFields(declaration.fields))(new Word(declaration.fields, words, index));
      this.placed[declaration.at >>> 2] = register.word;
      return [registerName, register];
    });
    this.registers = Object.fromEntries(named) as Registers<Layout>;
  }

  read(offset: number, size: AccessSize): number {
    return inLanes(this.placed[offset >>> 2]?.read() ?? 0, offset, size);
  }

  peek(offset: number, size: AccessSize): number {
    return inLanes(this.placed[offset >>> 2]?.peek() ?? 0, offset, size);
  }

  steadyUntil(offset: number): number {
    return this.placed[offset >>> 2]?.steadyUntil() ?? Infinity;
  }

  write(offset: number, size: AccessSize, value: number): boolean {
    const shift = 8 * (offset & 3);
    const lanes = (sizeMask(size) << shift) >>> 0;
    this.placed[offset >>> 2]?.write(((value << shift) & lanes) >>> 0, lanes);
    return true;
  }
}

function inLanes(word: number, offset: number, size: AccessSize): number {
  if (size === 4) return word;
  return ((word >>> (8 * (offset & 3))) & sizeMask(size)) >>> 0;
}
