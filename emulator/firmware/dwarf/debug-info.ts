import { describedFiles, type Firmware } from '../firmware';
import { lastAtOrBelow } from '../search';
import { type AddressRange, covers, rangesOf } from './address-lists';
import { At, Tag } from './constants';
import { DebugFile } from './debug-file';
import type { Entry } from './entry';
import type { Unit } from './unit';

/** A function, or one place where a function has been inlined. The same one is always the same object. */
export interface Scope {
  /** With its namespaces and class. */
  readonly name: string;
  readonly inlined: boolean;
  readonly ranges: readonly AddressRange[];
  readonly entry: Entry;
}

interface FunctionRange extends AddressRange {
  readonly entry: Entry;
}

/** Where a function's entry may be, other than at the top of its unit. */
const HOLDS_FUNCTIONS: readonly number[] = [Tag.namespace, Tag.structure, Tag.class, Tag.union, Tag.enumeration];
const HOLDS_LOCAL_FUNCTIONS: readonly number[] = [...HOLDS_FUNCTIONS, Tag.subprogram, Tag.block];

const opened = new WeakMap<Firmware, DebugInfo>();

/** `.debug_info`, DWARF 2 to 5. Opening it reads only the units' headers. Nothing in it throws on damage. */
export class DebugInfo {
  /** Why some of it is missing, once damage has been met. */
  warning: string | undefined;
  /** File by file, an application's before its boot loader's. */
  readonly allUnits: readonly Unit[];
  private readonly ranges = new Map<Entry, readonly AddressRange[]>();
  private readonly functions = new Map<Unit, FunctionRange[]>();
  private readonly scopes = new Map<Entry, Scope>();
  private knownInlinedCalls: Scope[] | undefined;

  private constructor(readonly firmware: Firmware) {
    const notice = ({ message }: Error) => (this.warning ??= `${message}. Some variables cannot be shown`);
    this.allUnits = describedFiles(firmware).flatMap((file) => new DebugFile(file.debugSections, notice).allUnits);
  }

  static of(firmware: Firmware): DebugInfo {
    if (!opened.has(firmware)) opened.set(firmware, new DebugInfo(firmware));
    return opened.get(firmware)!;
  }

  /** The inlined calls that hold `pc`, innermost first, and last the function itself. Empty if none is described. */
  scopesAt(pc: number): Scope[] {
    return this.blocksAt(pc)
      .filter(({ tag }) => tag !== Tag.block)
      .map((entry) => this.scopeOf(entry));
  }

  /** The entries of `scopesAt`, with the lexical blocks among them. */
  blocksAt(pc: number): Entry[] {
    const entry = this.functionAt(pc);
    return entry ? [...this.blocksIn(entry, pc), entry] : [];
  }

  /** Every call that has been inlined into the function that holds `pc`, at any depth. */
  inlinedCallsAround(pc: number): Scope[] {
    const owner = this.functionAt(pc);
    return owner ? this.inlinedCallsIn(owner) : [];
  }

  /** Those of the whole program, which takes reading all of it. */
  get inlinedCalls(): readonly Scope[] {
    return (this.knownInlinedCalls ??= this.allUnits.flatMap((unit) => {
      const owners = new Set(this.functionsIn(unit).map(({ entry }) => entry));
      return [...owners].flatMap((owner) => this.inlinedCallsIn(owner));
    }));
  }

  /** Its code, less any that the linker discarded. */
  codeOf(entry: Entry): readonly AddressRange[] {
    let ranges = this.ranges.get(entry);
    if (ranges === undefined) {
      ranges = rangesOf(entry);
      // A linker leaves the description of a function that it has discarded at address 0.
      const atZero = this.firmware.symbols.at(0);
      const isKept = ({ address, end }: AddressRange) =>
        address !== 0 || (atZero?.kind === 'function' && atZero.size === end);
      if (entry.tag === Tag.subprogram) ranges = ranges.filter(isKept);
      this.ranges.set(entry, ranges);
    }
    return ranges;
  }

  private inlinedCallsIn(owner: Entry): Scope[] {
    const within = ({ children }: Entry): Entry[] =>
      children
        .filter(({ tag }) => tag === Tag.inlined || tag === Tag.block)
        .flatMap((child) => [child, ...within(child)]);
    return within(owner)
      .filter((call) => call.tag === Tag.inlined && this.codeOf(call).length > 0)
      .map((call) => this.scopeOf(call));
  }

  private scopeOf(entry: Entry): Scope {
    let scope = this.scopes.get(entry);
    if (scope === undefined) {
      const ranges = this.codeOf(entry);
      const name = entry.qualifiedName ?? this.firmware.symbols.containing(ranges[0].address)?.name ?? '';
      this.scopes.set(entry, (scope = { name, inlined: entry.tag === Tag.inlined, ranges, entry }));
    }
    return scope;
  }

  private holds(entry: Entry, pc: number): boolean {
    return this.codeOf(entry).some((range) => covers(range, pc));
  }

  /** Discarded code makes units overlap, and Keil's give no range at all, so several may have to be asked. */
  private functionAt(pc: number): Entry | undefined {
    for (const unit of this.allUnits) {
      if (unit.signed || !this.mayHold(unit, pc)) continue;
      const functions = this.functionsIn(unit);
      const found = functions[lastAtOrBelow(functions, pc)] as FunctionRange | undefined;
      if (found && covers(found, pc)) return found.entry;
    }
    return undefined;
  }

  private mayHold({ root }: Unit, pc: number): boolean {
    if (this.codeOf(root).length === 0 || this.holds(root, pc)) return true;
    // Arm's linker zeroes the range of a function that it discards, which ends the unit's list early.
    return root.has(At.ranges) && /Arm Compiler/i.test(root.string(At.producer) ?? '');
  }

  private functionsIn(unit: Unit): FunctionRange[] {
    const known = this.functions.get(unit);
    if (known) return known;
    const found: FunctionRange[] = [];
    const visit = (entry: Entry, holders: readonly number[]) => {
      for (const child of entry.children) {
        const isFunction = child.tag === Tag.subprogram;
        if (isFunction && child.has(At.declaration)) continue;
        if (isFunction) for (const range of this.codeOf(child)) found.push({ ...range, entry: child });
        if (isFunction) visit(child, HOLDS_LOCAL_FUNCTIONS);
        else if (holders.includes(child.tag)) visit(child, holders);
      }
    };
    visit(unit.root, HOLDS_FUNCTIONS);
    this.functions.set(unit, found);
    return found.sort((a, b) => a.address - b.address);
  }

  /** Innermost first. Under LTO, GCC may put nested blocks side by side, so the smaller is taken for the inner. */
  private blocksIn(parent: Entry, pc: number): Entry[] {
    const sizeOf = (entry: Entry) => this.codeOf(entry).reduce((sum, { address, end }) => sum + end - address, 0);
    const chains = parent.children.flatMap((child) => {
      if (child.tag !== Tag.block && child.tag !== Tag.inlined) return [];
      // A block with no code of its own only groups those inside it.
      const groups = child.tag === Tag.block && this.codeOf(child).length === 0;
      const inner = groups || this.holds(child, pc) ? this.blocksIn(child, pc) : undefined;
      return inner && !(groups && inner.length === 0) ? [[...inner, child]] : [];
    });
    const hasCall = (chain: Entry[]) => chain.some(({ tag }) => tag === Tag.inlined);
    const plain = chains.filter((chain) => !hasCall(chain)).sort((a, b) => sizeOf(a[0]) - sizeOf(b[0]));
    return [...(chains.find(hasCall) ?? []), ...plain.flat()];
  }
}
