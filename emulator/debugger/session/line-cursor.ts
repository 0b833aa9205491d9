import type { Scope } from '../../firmware/dwarf/debug-info';
import { callLineOf, type SourceLines } from './source-lines';

/** Follows a step from instruction to instruction, and says where it ends. Its rules give the stops that GDB makes. */
export class LineCursor {
  /** Rises whenever an address that has not ended the step might do so next time. */
  version = 0;
  /** The line being left. The call of an inlined function has no file here. */
  private line = 0;
  private file: string | undefined;
  /** The function or inlined call being stepped in. Undefined once it has returned. */
  private scope: Scope | undefined;
  private range = { address: 0, end: 0 };
  /** Of a function that has been stepped into. */
  private body: number | undefined;

  constructor(
    private readonly lines: SourceLines,
    private readonly into: boolean,
    pc: number,
    hidden: number,
  ) {
    const row = lines.at(pc);
    const scopes = lines.scopesAt(pc);
    this.scope = scopes.at(hidden);
    if (row === undefined) return;
    ({ line: this.line, file: this.file } = row);
    this.range = row;
    const call = hidden > 0 ? scopes.at(hidden - 1) : undefined;
    if (call === undefined) return;
    [this.line, this.file] = [callLineOf(call), undefined];
    this.range = { address: row.address, end: Math.min(row.end, Math.max(...call.ranges.map(({ end }) => end))) };
  }

  enterFunction(entry: number): void {
    this.body = this.lines.pastPrologue(entry);
    this.range = { address: entry, end: this.body };
    this.scope = this.lines.scopesAt(entry).at(-1);
    this.version++;
  }

  leaveFunction(): void {
    this.scope = undefined;
    this.range = { address: 0, end: 0 };
    this.version++;
  }

  /** If the step ends here: how many inlined calls are to be shown as not yet entered. */
  endingAt(pc: number): number | undefined {
    const { lines, into } = this;
    if (pc >= this.range.address && pc < this.range.end) return undefined;
    const row = lines.at(pc);
    if (row === undefined) return undefined;
    const scopes = lines.scopesAt(pc);
    const hidden = lines.inlinedCallsStartingAt(pc);
    // An early exit may branch out of the prologue, and never come to the body.
    if (this.body !== undefined) return hidden;

    const depth = this.scope ? scopes.indexOf(this.scope) : -1;
    if (hidden > 0 && depth === hidden) {
      if (callLineOf(scopes[hidden - 1]) !== this.line) return hidden;
      return into ? hidden - 1 : undefined;
    }
    if (depth > hidden) return into ? hidden : undefined;

    const isOtherLine = row.line !== this.line || row.file !== (this.file ?? row.file);
    const startsOtherLine = isOtherLine && pc === row.address;
    if (startsOtherLine && row.isStatement) return hidden;
    this.range = row;
    const scope = scopes.at(hidden);
    // The compiler has moved an instruction of that line here. The line itself is yet to come, and is not being left.
    if (startsOtherLine && scope === this.scope) return undefined;
    if (isOtherLine || scope !== this.scope) this.version++;
    [this.line, this.file, this.scope] = [startsOtherLine ? 0 : row.line, row.file, scope];
    return undefined;
  }
}
