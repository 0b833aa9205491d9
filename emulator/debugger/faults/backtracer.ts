import type { Core } from '../../core/core';
import { type Firmware, LineTable } from '../../firmware';
import { exceptionWithSource } from '../../system/exception-numbers';
import type { StackEnd, StackFrame, Unwinder } from '../unwind/unwinder';
import { Activation, type Debuggee } from '../values/activation';
import { describeFrame, framePlaces } from '../values/source-frames';
import { SourceInspector } from '../values/source-inspector';
import { type Backtrace, type BacktraceEntry, type Place, printable } from './explanation';

/** Enough for runaway recursion to fill any on-chip RAM. */
const MOST_FRAMES = 50_000;
const INNERMOST_ENTRIES = 24;
const OUTERMOST_ENTRIES = 8;

export type Walk = Iterator<StackFrame, StackEnd>;

/** Turns frames into names and lines, few enough to read. Making one parses the debug information. */
export class Backtracer {
  readonly unwinder: Unwinder;
  private readonly lines: LineTable;
  private readonly debuggee: Debuggee;

  constructor(
    core: Core,
    private readonly firmware: Firmware,
    private readonly irqNames: readonly (string | undefined)[],
  ) {
    this.debuggee = new SourceInspector(core, firmware).debuggee;
    this.unwinder = this.debuggee.unwinder;
    this.lines = new LineTable(firmware);
  }

  place(pc: number): Place {
    const symbol = this.firmware.symbols.containing(pc);
    const source = this.lines.at(pc);
    return {
      pc,
      ...(symbol?.kind === 'function' && { function: printable(symbol.name) }),
      ...(source && { file: printable(source.file), line: source.line }),
    };
  }

  trace(walk: Walk): Backtrace {
    const runs: { frame: StackFrame; depth: number; count: number }[] = [];
    let step = walk.next();
    for (let depth = 0; !step.done && depth < MOST_FRAMES; depth++, step = walk.next()) {
      const [frame, last] = [step.value, runs.at(-1)];
      if (last?.frame.site === frame.site && frame.interruptedBy === undefined) last.count++;
      else runs.push({ frame, depth, count: 1 });
      if (runs.length > INNERMOST_ENTRIES + OUTERMOST_ENTRIES) runs.splice(INNERMOST_ENTRIES, 1);
    }
    const backtrace = runs.flatMap(({ frame, depth, count }) =>
      this.entriesOf(frame).map((entry) => ({ depth, ...entry, ...(count > 1 && { count }) })),
    );
    return { backtrace, backtraceComplete: step.value === 'complete' };
  }

  /** The calls that are inlined at the frame's place, and then its function. */
  private entriesOf(frame: StackFrame): Omit<BacktraceEntry, 'depth'>[] {
    return Array.from(framePlaces(new Activation(this.debuggee, frame)), (place) => {
      const { site, function: name, file, line, inlined, interruptedBy, guessed } = describeFrame(place);
      const call = file === undefined ? {} : { file: printable(file), line };
      return {
        ...(place.inlinedDepth === 0 ? this.place(site) : { pc: site, ...call }),
        ...(name !== undefined && { function: printable(name) }),
        ...(inlined && { inlined }),
        ...(interruptedBy !== undefined && { interruptedBy: exceptionWithSource(interruptedBy, this.irqNames) }),
        ...(guessed && { guessed }),
      };
    });
  }
}
