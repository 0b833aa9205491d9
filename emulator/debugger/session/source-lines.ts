import type { Firmware } from '../../firmware';
import { At, Tag } from '../../firmware/dwarf/constants';
import { DebugInfo, type Scope } from '../../firmware/dwarf/debug-info';
import type { Entry } from '../../firmware/dwarf/entry';
import { type LineStop, readLineStops } from '../../firmware/dwarf/line-stops';
import { fileNumbered } from '../../firmware/dwarf/unit-files';
import { lastAtOrBelow } from '../../firmware/search';

export interface Placement {
  /** The line that was asked for, or the next that has code, or the first after a prologue. */
  readonly line: number;
  /** One for each copy of the line, in order. */
  readonly addresses: readonly number[];
}

const isAssembly = (file: string) => /\.(s|sx|asm)$/i.test(file);
const declaresNames = ({ tag, children }: Entry) =>
  tag !== Tag.block || children.some((child) => child.tag === Tag.variable);

export const callLineOf = (scope: Scope) => scope.entry.number(At.callLine) ?? 0;

export const startOf = ({ ranges }: Scope) => Math.min(...ranges.map(({ address }) => address));

export function callerLine(inlined: Entry): { file?: string; line?: number } {
  const [number, line] = [inlined.number(At.callFile), inlined.number(At.callLine)];
  const file = number === undefined ? undefined : fileNumbered(inlined.unit, number);
  return file && line ? { file, line } : {};
}

const opened = new WeakMap<Firmware, SourceLines>();

/** Source lines as a debugger needs them: where to break, and where a step ends. Files are spelt as the line table has them. */
export class SourceLines {
  private readonly stops: readonly LineStop[];
  private readonly info: DebugInfo;
  /** By file and line, the addresses at which a statement begins. */
  private readonly statements = new Map<string, Map<number, number[]>>();

  private constructor(private readonly firmware: Firmware) {
    this.stops = readLineStops(firmware);
    this.info = DebugInfo.of(firmware);
    for (const { file, line, address, isStatement } of this.stops) {
      if (!isStatement) continue;
      const lines = this.statements.get(file) ?? new Map<number, number[]>();
      if (lines.size === 0) this.statements.set(file, lines);
      if (!lines.get(line)?.push(address)) lines.set(line, [address]);
    }
  }

  static of(firmware: Firmware): SourceLines {
    if (!opened.has(firmware)) opened.set(firmware, new SourceLines(firmware));
    return opened.get(firmware)!;
  }

  get files(): string[] {
    return [...this.statements.keys()];
  }

  /** Where a breakpoint on this line goes. `names` are all the spellings of one file. Undefined if no code follows. */
  place(names: readonly string[], wanted: number): Placement | undefined {
    const tables = names.flatMap((name) => this.statements.get(name) ?? []);
    let line = Infinity;
    for (const table of tables) for (const each of table.keys()) if (each >= wanted && each < line) line = each;
    if (line === Infinity) return undefined;
    // A line's code may be in many pieces. The first in each block is the one to stop at.
    const firsts = new Map<unknown, number>();
    for (const address of tables.flatMap((table) => table.get(line) ?? []).sort((a, b) => a - b)) {
      const block = this.info.blocksAt(address).find(declaresNames) ?? this.firmware.symbols.containing(address);
      if (!firsts.has(block)) firsts.set(block, address);
    }
    const starts = [...firsts.values()];
    const addresses = starts.map((address) => (names.some(isAssembly) ? address : this.pastPrologue(address)));
    const moved = addresses[0] === starts[0] ? undefined : this.at(addresses[0]);
    return { line: moved && names.includes(moved.file) ? moved.line : line, addresses: [...new Set(addresses)] };
  }

  /** As `place`, but a line that is nothing but an inlined call gets that call's start, where GDB would pass it by. */
  placeEvenIfInlined(names: readonly string[], wanted: number): Placement | undefined {
    const tables = names.flatMap((name) => this.statements.get(name) ?? []);
    if (tables.some((table) => table.has(wanted))) return this.place(names, wanted);
    let before = 0;
    for (const table of tables) for (const each of table.keys()) if (each < wanted && each > before) before = each;
    const calls = tables.flatMap((table) => table.get(before) ?? []).flatMap((at) => this.info.inlinedCallsAround(at));
    const starts = calls
      .filter((call) => callLineOf(call) === wanted && names.includes(callerLine(call.entry).file ?? ''))
      .map(startOf);
    return starts.length > 0 ? { line: wanted, addresses: [...new Set(starts)] } : this.place(names, wanted);
  }

  /** The row that covers an address. Of several that begin together, the last that is a statement speaks for them. */
  at(address: number): LineStop | undefined {
    const index = lastAtOrBelow(this.stops, address);
    const last = this.stops[index] as LineStop | undefined;
    if (last === undefined || address >= last.end) return undefined;
    for (let at = index; at >= 0 && this.stops[at].address === last.address; at--) {
      if (this.stops[at].isStatement) return at === index ? last : { ...this.stops[at], end: last.end };
    }
    return last;
  }

  /** The rows that begin in a range. */
  within(start: number, end: number): LineStop[] {
    return this.stops.slice(lastAtOrBelow(this.stops, start - 1) + 1, lastAtOrBelow(this.stops, end - 1) + 1);
  }

  /** The inlined calls at an address, innermost first, and last the function. */
  scopesAt(address: number): Scope[] {
    return this.info.scopesAt(address);
  }

  /** How many of those have yet to run an instruction of this piece of their code, so that the place is also their call. */
  inlinedCallsStartingAt(address: number): number {
    const before = this.scopesAt(address - 1);
    return Math.max(
      0,
      this.scopesAt(address).findIndex((scope) => !scope.inlined || before.includes(scope)),
    );
  }

  /** The address itself, unless it lies before the body of its function. */
  pastPrologue(address: number): number {
    const owner = this.firmware.symbols.containing(address);
    if (owner?.kind !== 'function') return address;
    const end = owner.address + owner.size;
    const rows = this.within(owner.address, end);
    if (rows.at(0)?.address !== owner.address || isAssembly(rows[0].file)) return address;
    return Math.max(address, rows.find((row) => row.endsPrologue)?.address ?? this.secondLine(rows, end));
  }

  /** GCC does not mark the end of a prologue, but begins another row there, even if the prologue is empty. */
  private secondLine(rows: LineStop[], end: number): number {
    let prologue = rows[0];
    if (rows.at(1)?.address === prologue.address) return prologue.address;
    for (let next; prologue.end < end && (next = this.at(prologue.end)); prologue = next) {
      if (next.line >= prologue.line || next.file !== prologue.file || this.scopesAt(next.address).length > 1) break;
    }
    return prologue.end < end ? prologue.end : prologue.address;
  }
}
