import type { Core } from '../../core/core';
import type { FirmwareSymbol } from '../../firmware/symbols';
import { SP } from '../../isa/instruction';
import type { Stop } from '../../options';
import type { Moment } from '../../time/moment';
import { currentFrame } from '../unwind/unwinder';
import type { BackSteps } from './back-steps';
import type { Drive } from './drive';
import type { LineSteps } from './line-steps';
import type { Journey } from './motion';
import type { Replay } from './replay';
import { callLineOf } from './source-lines';

/** An idle loop may have been on its one line since power-on, so from inside a line a step goes only so far back. */
const PATIENCE_MS = 20;
/** A line that has come round this often is a loop, which then runs without its breakpoints. */
const MOST_REPEATS = 32;

interface LineStart {
  readonly line: number;
  /** The inlined calls that begin here, of which `line` holds the outermost. */
  readonly hidden: number;
}

/** A line may be in several pieces, or loop. Its run begins with the first piece after any other line. */
interface LineRun {
  /** Undefined for the function's prologue. */
  readonly line: number | undefined;
  readonly start: Moment;
  /** No earlier piece can belong to it. */
  readonly isWhole: boolean;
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
    const { core, replay } = this;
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
      const isOnLine = leavesFunction && (starts.has(cpu.pc) || isAtEntry());
      const run = yield* this.findLastRun(owner, starts, isOnLine);
      if (run === undefined) {
        yield yield* replay.goToStart();
        return 0;
      }
      yield* replay.land(run.start);
      if (run.line !== undefined) return starts.get(cpu.pc)?.hidden ?? 0;
    }
  }

  /** The run of the line that this call began last. With `includesPresent`, the one that begins here counts. */
  private *findLastRun(
    owner: FirmwareSymbol,
    starts: ReadonlyMap<number, LineStart>,
    includesPresent: boolean,
  ): Journey<LineRun | undefined> {
    const { drive } = this;
    const { cpu } = this.core;
    const presentLine = this.source.lines.at(cpu.pc)?.line;
    const isThisCall = this.recogniseCall();
    const addresses = [...starts.keys(), owner.address];
    const runFromHere = (followsAnother: boolean) => ({
      line: starts.get(cpu.pc)?.line,
      start: drive.now,
      isWhole: followsAnother || cpu.pc === owner.address,
    });
    let run: LineRun | undefined = includesPresent ? runFromHere(false) : undefined;
    if (run?.isWhole) return run;

    let lastInStretch: LineRun | undefined;
    let repeats = 0;
    const visit = ({ reason }: Stop) => {
      if (reason !== 'breakpoint' || !isThisCall()) return;
      const line = starts.get(cpu.pc)?.line;
      if (lastInStretch === undefined || lastInStretch.line !== line || cpu.pc === owner.address) {
        if (repeats >= MOST_REPEATS) drive.points.arm(addresses);
        [lastInStretch, repeats] = [runFromHere(lastInStretch !== undefined), 0];
      } else if (++repeats === MOST_REPEATS) {
        drive.points.arm(
          addresses.filter((address) => address === owner.address || starts.get(address)?.line !== line),
        );
      }
    };
    yield* this.replay.searchBack({ addresses }, visit, (milliseconds) => {
      if (run && lastInStretch && lastInStretch.line !== run.line) return true;
      [run, lastInStretch, repeats] = [lastInStretch ?? run, undefined, 0];
      return run !== undefined && (run.isWhole || (run.line === presentLine && milliseconds >= PATIENCE_MS));
    });
    return run;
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
    const { unwinder } = this.source;
    const callerSp = () => {
      const [, caller] = unwinder.frames();
      return caller?.registers[SP];
    };
    const [exception, sp] = [cpu.ipsr, callerSp()];
    // A search meets the lines of a loop again and again, and unwinding takes far longer than running them.
    const answers = new Map<string, boolean>();
    return () => {
      if (cpu.ipsr !== exception) return false;
      const place = `${cpu.pc} ${unwinder.cfaOf(currentFrame(this.core)) ?? cpu.r[SP]}`;
      const answer = answers.get(place) ?? callerSp() === sp;
      answers.set(place, answer);
      return answer;
    };
  }
}
