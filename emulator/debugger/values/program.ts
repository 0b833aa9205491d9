import type { Firmware } from '../../firmware';
import { expressionAt } from '../../firmware/dwarf/address-lists';
import { At, Tag } from '../../firmware/dwarf/constants';
import { DebugInfo } from '../../firmware/dwarf/debug-info';
import type { Entry } from '../../firmware/dwarf/entry';
import { type Piece, readPieces } from '../../firmware/dwarf/expression';
import type { Unit } from '../../firmware/dwarf/unit';
import { spelt } from './tokens';
import { TYPE_KEYWORDS, TypeReader } from './type-reader';

/** `static` is a static variable inside a function. */
export type NameKind = 'variable' | 'static' | 'function' | 'type' | 'enumerator';

const NESTS_TYPES: readonly number[] = [Tag.namespace, Tag.structure, Tag.class, Tag.union];
/** Which entries are looked into for each kind of name. */
const HOLDERS: Record<NameKind, readonly number[]> = {
  variable: NESTS_TYPES,
  static: [Tag.namespace, Tag.subprogram, Tag.block],
  function: [Tag.namespace],
  type: NESTS_TYPES,
  enumerator: [...NESTS_TYPES, Tag.enumeration],
};
const DISCARDED = [0, 0xffff_ffff];
/** Of a demangled static: an anonymous namespace, and its function's parameters. */
const NOT_IN_QUALIFIED_NAMES = /\(anonymous namespace\)::|\([^()]*\)( const)?(?=::\w+$)/g;
const LIBRARY_NAME = /^(_|(std|core|alloc)::)/;

/** Made on first use, since that takes longer than a short run does. */
let collator: Intl.Collator | undefined;
const byName = () => (collator ??= new Intl.Collator('en', { numeric: true }));
const programs = new WeakMap<Firmware, Program>();

/** The unit that it was written in, which under LTO is not the one that has its code. */
export const homeOf = (entry: Entry): Unit => entry.lineage.at(-1)!.unit;

export const fileOf = (entry: Entry): string => homeOf(entry).root.name?.replace(/.*[\\/]/s, '') ?? '';

/** `struct point`. A class goes by `struct` too, since C++ lets a declaration use either. */
function tagName(type: Entry): string | undefined {
  const keyword = TYPE_KEYWORDS[type.tag === Tag.class ? Tag.structure : type.tag];
  const name = keyword && type.qualifiedName;
  return name && `${keyword} ${name}`;
}

function functionAround(variable: Entry): Entry | undefined {
  let scope = variable.lineage.at(-1)?.parent;
  while (scope && scope.tag !== Tag.subprogram) scope = scope.parent;
  return scope;
}

/** What the debug information declares, by name. Each index is made when it is first needed. */
export class Program {
  readonly types: TypeReader;
  private readonly indexes = new Map<NameKind, Map<string, Entry[]>>();
  private knownGlobals: string[] | undefined;
  private readonly declared = new Map<Entry, Map<string, Entry>>();
  /** A breakpoint's condition asks for the same locations again and again. */
  private readonly lastLocation = new Map<Entry, { pc: number | undefined; pieces: Piece[] }>();

  private constructor(readonly info: DebugInfo) {
    const definitionOf = (declaration: Entry) => this.find('type', tagName(declaration) ?? '', declaration.unit);
    this.types = new TypeReader(info.firmware.bigEndian, definitionOf);
  }

  static of(firmware: Firmware): Program {
    if (!programs.has(firmware)) programs.set(firmware, new Program(DebugInfo.of(firmware)));
    return programs.get(firmware)!;
  }

  index(kind: NameKind): ReadonlyMap<string, readonly Entry[]> {
    const known = this.indexes.get(kind);
    if (known) return known;
    const index = new Map<string, Entry[]>();
    const visit = (parent: Entry) => {
      for (const entry of parent.children) {
        for (const name of this.namesOf(kind, entry)) {
          if (!index.get(name)?.push(entry)) index.set(name, [entry]);
        }
        if (HOLDERS[kind].includes(entry.tag)) visit(entry);
      }
    };
    for (const { root } of this.info.allUnits) visit(root);
    this.indexes.set(kind, index);
    return index;
  }

  /** An expression for each variable that has an address of its own, in order of name, and a library's own last. */
  get globals(): readonly string[] {
    return (this.knownGlobals ??= [...this.index('variable'), ...this.index('static')]
      .filter(([name]) => !name.endsWith('::{vtable}'))
      .sort(([a], [b]) => Number(LIBRARY_NAME.test(a)) - Number(LIBRARY_NAME.test(b)) || byName().compare(a, b))
      .flatMap(([name, entries]) => {
        const kept = entries.filter((entry) => this.isStatic(entry) && !entry.inheriting(At.artificial));
        const files = new Set(kept.map(fileOf));
        return [...files].map((file) => (files.size > 1 ? `'${file}'::${spelt(name)}` : spelt(name)));
      }));
  }

  /** Of several, the one in the unit `near`, or else one that every unit can see; if possible, from the same ELF file. */
  find(kind: NameKind, name: string, near?: Unit): Entry | undefined {
    const named = this.index(kind).get(name) ?? [];
    const inSameFile = named.filter(({ unit }) => unit.context === near?.context);
    const all = inSameFile.length > 0 ? inSameFile : named;
    if (all.length < 2) return all.at(0);
    const placed = kind === 'variable' ? all.filter((entry) => this.isStatic(entry)) : [];
    const isNear = (entry: Entry) => homeOf(entry) === near;
    const isExternal = (entry: Entry) => entry.inheriting(At.external) !== undefined;
    const own = placed.find(isNear) ?? all.find((entry) => isNear(entry) && !isExternal(entry));
    return own ?? placed.find(isExternal) ?? placed.at(0) ?? all.find(isExternal) ?? all[0];
  }

  /** The variables and parameters of a function or a block, among them those that this instance of it has lost. */
  declaredIn(block: Entry): ReadonlyMap<string, Entry> {
    let found = this.declared.get(block);
    if (found) return found;
    this.declared.set(block, (found = new Map<string, Entry>()));
    for (const { children } of block.lineage.filter((each) => !each.has(At.declaration)).reverse()) {
      for (const child of children) {
        const name = (child.tag === Tag.variable || child.tag === Tag.parameter) && child.name;
        if (!name || child.lineage.some((each) => each.has(At.declaration))) continue;
        const earlier = found.get(name);
        if (child.has(At.location) || !earlier || !this.isStatic(earlier)) found.set(name, child);
      }
    }
    for (const stray of block.tag === Tag.block ? [] : this.straysIn(homeOf(block))) {
      const { name = '' } = stray;
      if (!found.has(name) && this.nameBySymbol(stray) === `${block.qualifiedName}::${name}`) found.set(name, stray);
    }
    return found;
  }

  /** With no `pc`, only a location that holds everywhere. */
  locationOf(variable: Entry, pc?: number): Piece[] {
    const last = this.lastLocation.get(variable);
    if (last && last.pc === pc) return last.pieces;
    const expression = expressionAt(variable, At.location, pc);
    let pieces = expression ? readPieces(expression, variable.unit) : [];
    const first = pieces.at(0)?.steps.at(0);
    if (first?.op === 'address' && DISCARDED.includes(first.address)) {
      const symbol = this.info.firmware.symbols.at(first.address);
      if (symbol === undefined || !symbol.name.includes(variable.name ?? '')) pieces = [];
    }
    this.lastLocation.set(variable, { pc, pieces });
    return pieces;
  }

  /** It is at a fixed address, and the linker has kept it. */
  isStatic(variable: Entry): boolean {
    return this.locationOf(variable).some(({ steps }) => steps.at(0)?.op === 'address');
  }

  /** Clang puts the statics of a function that is only ever inlined in a second function, which has no name. */
  private straysIn({ root }: Unit): Entry[] {
    return root.children
      .filter((entry) => entry.tag === Tag.subprogram && entry.name === undefined)
      .flatMap(({ children }) => children.filter(({ tag }) => tag === Tag.variable));
  }

  /** `function::name`, from the symbol of a function's static. In C that is `function.name`. */
  private nameBySymbol(variable: Entry): string | undefined {
    const [base, offset] = this.locationOf(variable).at(0)?.steps ?? [];
    if (base?.op !== 'address') return undefined;
    const symbol = this.info.firmware.symbols.at(base.address + (offset?.op === 'add' ? Number(offset.addend) : 0));
    const name = symbol?.name.replace(/^(\w+)\.(\w+).*/s, '$1::$2').replace(NOT_IN_QUALIFIED_NAMES, '');
    return name?.endsWith(`::${variable.name}`) ? name : undefined;
  }

  private namesOf(kind: NameKind, entry: Entry): string[] {
    const { tag } = entry;
    const plainly = (wanted: boolean) => {
      const name = wanted && entry.qualifiedName;
      return name ? [name] : [];
    };
    switch (kind) {
      case 'variable': {
        const isConstant = (tag === Tag.variable || tag === Tag.member) && entry.has(At.constValue);
        return plainly((isConstant || (tag === Tag.variable && !entry.has(At.declaration))) && !functionAround(entry));
      }
      case 'static': {
        const owner = tag === Tag.variable && entry.has(At.location) && functionAround(entry);
        if (!owner || !entry.name || !this.isStatic(entry)) return [];
        const name = owner.name === undefined ? this.nameBySymbol(entry) : `${owner.qualifiedName}::${entry.name}`;
        return name === undefined ? [] : [name];
      }
      case 'function':
        return plainly(tag === Tag.subprogram && this.info.codeOf(entry).length > 0);
      case 'enumerator':
        return plainly(tag === Tag.enumerator);
      case 'type': {
        const name = entry.has(At.declaration) ? undefined : tagName(entry);
        return name ? [name] : plainly(tag === Tag.typedef || tag === Tag.base);
      }
    }
  }
}
