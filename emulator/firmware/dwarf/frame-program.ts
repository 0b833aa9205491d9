import { type Cursor, damaged } from './cursor';
import { registerWords } from './register-numbers';

/** Where a register's value in the caller is. Offsets count from the CFA, which is the caller's SP. */
export type RegisterRule =
  { kind: 'saved' | 'value'; offset: number } | { kind: 'register'; register: number } | { kind: 'unknown' };

/** How to get from one instruction to its function's caller. A register with no rule is unchanged. */
export interface FrameRules {
  cfaRegister: number;
  cfaOffset: number;
  /** By DWARF's number. A rule for a D register is given as rules for its two S registers. */
  registers: Map<number, RegisterRule>;
}

/** A CIE: what the descriptions of several functions have in common. */
export interface CommonEntry {
  codeScale: number;
  dataScale: number;
  program: Cursor;
}

/** These three keep an operand in their low six bits. */
const Packed = { advance: 1, offset: 2, restore: 3 };
// prettier-ignore
const Op = {
  nop: 0, setLocation: 1, advance1: 2, advance2: 3, advance4: 4, offset: 5, restore: 6, undefined: 7, sameValue: 8,
  register: 9, rememberState: 10, restoreState: 11, cfa: 12, cfaRegister: 13, cfaOffset: 14, cfaExpression: 15,
  expression: 16, signedOffset: 17, signedCfa: 18, signedCfaOffset: 19, value: 20, signedValue: 21,
  valueExpression: 22, argumentsSize: 0x2e,
};
const NO_REGISTER = -1;
/** Compilers nest no more than one or two. */
const MOST_REMEMBERED = 64;

const copyOf = (rules: FrameRules): FrameRules => ({ ...rules, registers: new Map(rules.registers) });

/** Runs call frame instructions (DWARF 5, 6.4.2). What a DWARF expression describes is taken as unknown. */
class FrameProgram {
  rules: FrameRules = { cfaRegister: NO_REGISTER, cfaOffset: 0, registers: new Map() };
  private initial = this.rules;
  private readonly remembered: FrameRules[] = [];

  constructor(
    private readonly common: CommonEntry,
    private location: number,
  ) {}

  runTo(address: number, program: Cursor): void {
    for (const cursor = this.common.program.fork(); !cursor.done;) this.step(cursor);
    this.initial = copyOf(this.rules);
    while (!program.done && this.location <= address) this.step(program);
  }

  private step(cursor: Cursor): void {
    const { rules, common } = this;
    const opcode = cursor.u8();
    const [packed, operand] = [opcode >> 6, opcode & 63];
    if (packed === Packed.advance) return this.advance(operand);
    if (packed === Packed.offset) return this.place('saved', operand, cursor.uleb());
    if (packed === Packed.restore) return this.restore(operand);
    switch (opcode) {
      case Op.nop:
        return;
      case Op.setLocation:
        this.location = cursor.u32();
        return;
      case Op.advance1:
        return this.advance(cursor.u8());
      case Op.advance2:
        return this.advance(cursor.u16());
      case Op.advance4:
        return this.advance(cursor.u32());
      case Op.offset:
        return this.place('saved', cursor.uleb(), cursor.uleb());
      case Op.signedOffset:
        return this.place('saved', cursor.uleb(), cursor.sleb());
      case Op.value:
        return this.place('value', cursor.uleb(), cursor.uleb());
      case Op.signedValue:
        return this.place('value', cursor.uleb(), cursor.sleb());
      case Op.restore:
        return this.restore(cursor.uleb());
      case Op.undefined:
        return this.set(cursor.uleb(), { kind: 'unknown' });
      case Op.sameValue:
        return this.set(cursor.uleb(), undefined);
      case Op.register:
        return this.set(cursor.uleb(), { kind: 'register', register: cursor.uleb() });
      case Op.expression:
      case Op.valueExpression:
        this.set(cursor.uleb(), { kind: 'unknown' });
        cursor.skip(cursor.uleb());
        return;
      case Op.rememberState:
        if (this.remembered.push(copyOf(rules)) > MOST_REMEMBERED)
          throw damaged("a frame's description nests too deeply");
        return;
      case Op.restoreState:
        return this.restoreState();
      case Op.cfa:
        return this.defineCfa(cursor.uleb(), cursor.uleb());
      case Op.signedCfa:
        return this.defineCfa(cursor.uleb(), cursor.sleb() * common.dataScale);
      case Op.cfaRegister:
        return this.defineCfa(cursor.uleb(), rules.cfaOffset);
      case Op.cfaOffset:
        return this.defineCfa(rules.cfaRegister, cursor.uleb());
      case Op.signedCfaOffset:
        return this.defineCfa(rules.cfaRegister, cursor.sleb() * common.dataScale);
      case Op.cfaExpression:
        cursor.skip(cursor.uleb());
        return this.defineCfa(NO_REGISTER, 0);
      case Op.argumentsSize:
        cursor.uleb();
        return;
      default:
        throw damaged(`a frame's description has the unknown instruction ${opcode}`);
    }
  }

  private advance(units: number): void {
    this.location += units * this.common.codeScale;
  }

  private defineCfa(register: number, offset: number): void {
    this.rules.cfaRegister = register;
    this.rules.cfaOffset = offset;
  }

  private place(kind: 'saved' | 'value', register: number, units: number): void {
    this.set(register, { kind, offset: units * this.common.dataScale });
  }

  private restore(register: number): void {
    for (const word of registerWords(register)) this.set(word, this.initial.registers.get(word));
  }

  private restoreState(): void {
    const rules = this.remembered.pop();
    if (rules === undefined) throw damaged("a frame's description restores a state that it never saved");
    this.rules = rules;
  }

  private set(register: number, rule: RegisterRule | undefined): void {
    const { registers } = this.rules;
    registerWords(register).forEach((word, index) => {
      if (rule === undefined) registers.delete(word);
      else registers.set(word, rule.kind === 'saved' ? { ...rule, offset: rule.offset + 4 * index } : rule);
    });
  }
}

/** The rules at `address`, by the `program` of the function that begins at `start`. */
export function rulesAt(address: number, start: number, common: CommonEntry, program: Cursor): FrameRules | undefined {
  const machine = new FrameProgram(common, start);
  machine.runTo(address, program.fork());
  return machine.rules.cfaRegister === NO_REGISTER ? undefined : machine.rules;
}
