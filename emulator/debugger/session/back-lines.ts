import type { Core } from '../../core/core';
import type { FirmwareSymbol } from '../../firmware/symbols';
import { SP } from '../../isa/instruction';
import type { BackSteps } from './back-steps';
import type { Drive } from './drive';
import type { LineSteps } from './line-steps';
import type { Journey } from './motion';
import type { Finding, Replay } from './replay';
import { callLineOf } from './source-lines';

/** An idle loop may have been on its one line since power-on, so from inside a line a step goes only so far back. */
const PATIENCE_MS = 20;

interface LineStart {
  readonly line: number;
  /** The inlined calls that begin here, of which `line` holds the outermost. */
  readonly hidden: number;
}

/** Steps back by source line, over calls. From a function's first line it goes to the line that called it. */
export class BackLines {
  private readonly core: Core;

  constructor(
    private readonly drive: Drive,
    private readonly replay: Replay,
    private readonly back: BackSteps,
    private readonly source: LineSteps,
  ) {
    this.core = drive.core;
  }

  /** Gives the number of inlined calls to hide where it ends. */
  *step(hidden: number, entersHandler: boolean): Journey<number> {
    const { core, drive, replay } = this;
    const { cpu } = core;
    const { lines, firmware } = this.source;
    const isAtEntry = () => firmware.symbols.containing(cpu.pc)?.address === cpu.pc;
    let leavesFunction = entersHandler || isAtEntry() || lines.at(cpu.pc) === undefined;
    for (; ; leavesFunction = true) {
      if (leavesFunction) yield* this.back.instruction(entersHandler);
      const owner = firmware.symbols.containing(cpu.pc);
      if (owner === undefined || lines.at(cpu.pc) === undefined) {
        if (leavesFunction) return 0;
        continue;
      }
      const starts = this.lineStarts(owner, leavesFunction ? 0 : hidden);
      const presentLine = lines.at(cpu.pc)?.line;
      const isThisCall = this.recogniseCall();
      const findLast = (addresses: Iterable<number>, patience?: number) =>
        replay.findLast({
          patience,
          addresses: [...addresses, owner.address],
          examine: ({ reason }) => (reason === 'breakpoint' && isThisCall() ? cpu.pc : undefined),
        });

      const isFound = leavesFunction && (starts.has(cpu.pc) || isAtEntry());
      const last: Finding<number> | undefined = isFound
        ? { moment: drive.now, found: cpu.pc }
        : yield* findLast(starts.keys());
      if (last === undefined) {
        yield yield* replay.goToStart();
        return 0;
      }
      yield* replay.land(last.moment);
      const line = starts.get(last.found)?.line;
      if (line === undefined) continue;

      // A line may be in several pieces, or loop. Its run began with the first piece after any other line.
      if (!isAtEntry()) {
        const addresses = [...starts.keys()];
        const isOwn = (address: number) => starts.get(address)?.line === line;
        const others = addresses.filter((address) => !isOwn(address));
        const before = yield* findLast(others, line === presentLine ? PATIENCE_MS : Infinity);
        if (before) yield* replay.land(before.moment);
        yield* replay.runToFirst(addresses.filter(isOwn), isThisCall, last.moment);
      }
      return starts.get(cpu.pc)?.hidden ?? 0;
    }
  }

  /** Where the lines of a function begin, but for those inside inlined calls that the PC is not in. */
  private lineStarts({ address, size }: FirmwareSymbol, hidden: number): Map<number, LineStart> {
    const { lines } = this.source;
    const open = lines.scopesAt(this.core.cpu.pc).slice(hidden);
    const starts = new Map<number, LineStart>();
    for (const { address: start } of lines.within(lines.pastPrologue(address), address + size)) {
      const row = lines.at(start);
      const scopes = lines.scopesAt(start);
      const depth = Math.max(
        0,
        scopes.findIndex((scope) => open.includes(scope)),
      );
      if (row === undefined || depth > lines.inlinedCallsStartingAt(start)) continue;
      if (depth > 0) starts.set(start, { line: callLineOf(scopes[depth - 1]), hidden: depth });
      else if (row.isStatement) starts.set(start, { line: row.line, hidden: 0 });
    }
    return starts;
  }

  /** Tells this call of the function from those of a recursion, a handler or another task. */
  private recogniseCall(): () => boolean {
    const { cpu } = this.core;
    const callerSp = () => {
      const [, caller] = this.source.unwinder.frames();
      return caller?.registers[SP];
    };
    const [exception, sp] = [cpu.ipsr, callerSp()];
    return () => cpu.ipsr === exception && callerSp() === sp;
  }
}
