import type { Core } from '../../core/core';
import { Status } from '../../core/cpu';
import { At, Tag } from '../../firmware/dwarf/constants';
import type { Entry } from '../../firmware/dwarf/entry';
import { FIRST_DOUBLE, FIRST_SINGLE, registerWords } from '../../firmware/dwarf/register-numbers';
import { registerOf } from '../unwind/unwinder';
import { Activation } from './activation';
import type { Names } from './evaluator';
import { locate } from './locate';
import { fileOf, homeOf } from './program';
import {
  arrayOf,
  BOOL,
  builtInType,
  DOUBLE,
  FLOAT,
  functionOf,
  integer,
  isTypeKeyword,
  pointerTo,
  REGISTER,
  type Type,
  VOID,
} from './types';
import { computed, inMemory, memberOf, type Value, ValueError } from './value';

/** The registers of the peripheral that has this name, if the board has one. */
export type PeripheralFinder = (name: string) => readonly { name: string; address: number; size: number }[] | undefined;

const CONSTANTS = new Map([
  ['true', computed(BOOL, 1n)],
  ['false', computed(BOOL, 0n)],
  ['NULL', computed(pointerTo(VOID), 0n)],
  ['nullptr', computed(pointerTo(VOID), 0n)],
]);

const numbered = (prefix: string, count: number, first: number, type: Type) =>
  Array.from({ length: count }, (_, index) => [`${prefix}${index}`, { register: first + index, type }] as const);

/** These have a value in each frame. */
const FRAME_REGISTERS = new Map([
  ...numbered('r', 16, 0, REGISTER),
  ...['sp', 'lr', 'pc'].map((name, index) => [name, { register: 13 + index, type: REGISTER }] as const),
  ...numbered('s', 32, FIRST_SINGLE, FLOAT),
  ...numbered('d', 16, FIRST_DOUBLE, DOUBLE),
]);

function specialRegister({ cpu }: Core, name: string): number | undefined {
  if (name === 'xpsr' || name === 'apsr' || name === 'ipsr' || name === 'msp' || name === 'psp') return cpu[name];
  if (name === 'fpscr' || name === 'primask' || name === 'basepri' || name === 'faultmask') {
    return cpu.status[Status[name]];
  }
  return name === 'control' ? cpu.control : undefined;
}

/** What names mean in one frame of the source, which may be an inlined call. */
export class FrameNames implements Names {
  constructor(
    private readonly core: Core,
    private readonly activation: Activation,
    /** How many inlined calls lie inside this frame. */
    private readonly inlinedDepth: number,
    private readonly findPeripheral: PeripheralFinder,
  ) {}

  /** Its blocks, innermost first, and last its function. */
  private get blocks(): Entry[] {
    let depth = 0;
    return this.activation.blocks.filter(({ tag }) => (tag === Tag.block ? depth : depth++) === this.inlinedDepth);
  }

  /** Arguments first, and then from the outermost block in. One that another hides is left out. */
  locals(): { name: string; argument: boolean; value: Value }[] {
    const { program } = this.activation.debuggee;
    const visible = new Map(this.blocks.reverse().flatMap((block) => [...program.declaredIn(block)]));
    return [...visible]
      .filter(([name, entry]) => name === 'this' || !entry.inheriting(At.artificial))
      .map(([name, entry]) => ({ name, argument: entry.tag === Tag.parameter, value: this.activation.valueOf(entry) }))
      .sort((a, b) => Number(b.argument) - Number(a.argument));
  }

  /** `file` is empty for `::name`. */
  value(name: string, file?: string): Value {
    const found = file === undefined ? (this.local(name) ?? this.ofThis(name)) : undefined;
    const value = found ?? (file ? this.inFile(name, file) : this.global(name, file === undefined));
    if (value) return value;
    const where = file ? `in ${file}` : this.activation.frame ? 'here' : 'among the globals';
    throw new ValueError(`Nothing is named ${name} ${where}.`, 'not in scope');
  }

  /** A variable of the same name hides a type, as in C. */
  type(name: string): Type | undefined {
    const { program } = this.activation.debuggee;
    if (isTypeKeyword(name.split(' ')[0])) return builtInType(name);
    if (this.local(name) || program.find('variable', name)) return undefined;
    const owner = this.blocks.at(-1);
    const find = (key: string) => {
      const entry = program.find('type', key.replace(/^class /, 'struct '), owner && homeOf(owner));
      return entry && program.types.read(entry);
    };
    // Only in C++ is a tag a name by itself.
    const tagged = () =>
      ['struct', 'union', 'enum'].map((tag) => find(`${tag} ${name}`)).find((type) => type?.name === name);
    return find(name) ?? builtInType(name) ?? tagged();
  }

  register(name: string): Value {
    const special = specialRegister(this.core, name);
    if (special !== undefined) return computed(REGISTER, BigInt(special >>> 0));
    const found = FRAME_REGISTERS.get(name);
    if (found === undefined) throw new ValueError(`There is no register $${name}.`);
    const { register, type } = found;
    const { activation } = this;
    const source = activation.frame ? activation : Activation.innermost(activation.debuggee);
    const isLost = registerWords(register).some((word) => registerOf(source.frame!, word) === undefined);
    if (isLost) throw new ValueError(`$${name} has not been saved for this frame.`, 'not saved');
    return { type, place: locate([{ steps: [{ op: 'register', register, at: 0 }] }], type.size, source) };
  }

  private local(name: string): Value | undefined {
    const { activation } = this;
    for (const block of this.blocks) {
      const entry = activation.debuggee.program.declaredIn(block).get(name);
      if (entry) return activation.valueOf(entry);
    }
    return undefined;
  }

  private ofThis(name: string): Value | undefined {
    const self = this.local('this');
    const target = self?.type.kind === 'pointer' ? self.type.target : undefined;
    const member = target?.kind === 'struct' ? target.members().find((each) => each.name === name) : undefined;
    return self && target && member && memberOf(this.activation.memory.pointee(self, target), member);
  }

  private inFile(name: string, file: string): Value | undefined {
    const { program } = this.activation.debuggee;
    const all = [...(program.index('variable').get(name) ?? []), ...(program.index('static').get(name) ?? [])];
    const inFile = all.filter((entry) => fileOf(entry) === file);
    const entry = inFile.find((each) => program.isStatic(each)) ?? inFile.at(0);
    return entry && this.activation.valueOf(entry);
  }

  private global(name: string, fromHere: boolean): Value | undefined {
    const owner = this.blocks.at(-1);
    const qualifiers = (fromHere && owner?.qualifiers) || [];
    for (let depth = qualifiers.length; depth >= 0; depth--) {
      const value = this.declared([...qualifiers.slice(0, depth), name].join('::'), owner);
      if (value) return value;
    }
    return CONSTANTS.get(name) ?? this.peripheral(name) ?? this.symbol(name);
  }

  private declared(name: string, owner: Entry | undefined): Value | undefined {
    const { activation } = this;
    const { program } = activation.debuggee;
    const near = owner && homeOf(owner);
    const variable =
      program.find('variable', name, near) ?? (name.includes('::') ? program.find('static', name, near) : undefined);
    if (variable) return activation.valueOf(variable);
    const enumerator = program.find('enumerator', name, near);
    const type = activation.typeOf(enumerator?.parent);
    const constant = type.kind === 'enum' && type.enumerators.find((each) => each.name === enumerator?.name);
    if (constant) return computed(type, constant.value);
    const code = program.find('function', name, near);
    return code && inMemory(activation.typeOf(code), program.info.codeOf(code)[0].address);
  }

  /** A pointer to its registers, as in a CMSIS header. */
  private peripheral(name: string): Value | undefined {
    const registers = this.findPeripheral(name);
    if (!registers?.length) return undefined;
    const base = Math.min(...registers.map(({ address }) => address));
    const members = registers.map(({ name, address, size }) => {
      return { name, offset: address - base, type: { ...REGISTER, name: `uint${8 * size}_t`, size } };
    });
    const size = Math.max(...members.map(({ offset, type }) => offset + type.size));
    return computed(pointerTo({ kind: 'struct', name: `${name}_Type`, size, members: () => members }), BigInt(base));
  }

  /** With no debug information, its size is all that is known of its type. */
  private symbol(name: string): Value | undefined {
    const symbol = this.activation.debuggee.program.info.firmware.symbols.named(name);
    if (symbol === undefined) return undefined;
    const { kind, address } = symbol;
    if (kind === 'function') return inMemory(functionOf(VOID, []), address);
    const size = symbol.size || 4;
    const isWord = [1, 2, 4, 8].includes(size);
    const unit = integer(`uint${isWord ? 8 * size : 8}_t`, isWord ? size : 1, false);
    return inMemory(isWord ? unit : arrayOf(unit, size), address);
  }
}
