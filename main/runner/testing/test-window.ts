import { afterEach, beforeEach, vi } from 'vitest';
import { builtInBoard } from '../../../boards';
import type { Reply } from '../../protocol/bridge';
import type { Frame, Inspection } from '../../protocol/frame';
import { type Args, type Move, parseArgs, type RunnerRequestName } from '../../protocol/requests';
import { Runner } from '../runner';

/** The host's clock is fake in the calling file's tests, so that they wait for nothing and run alike on any machine. */
export function useFakeHostClock(): void {
  beforeEach(() => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate', 'performance'] });
  });
  afterEach(() => vi.useRealTimers());
}

/** A runner, and what a window that draws each of its frames would show. */
export class TestWindow {
  readonly runner = new Runner((frame) => this.show(frame));
  /** With each warning, and each fault's first line, in square brackets. */
  console = '';
  parts: Frame['parts'] = {};
  inspection: Inspection | undefined;
  private run = 0;

  constructor() {
    this.runner.requestFrame();
  }

  load(image: Uint8Array, board = 'sandbox'): this {
    this.runner.load({ board: builtInBoard(board), image });
    return this;
  }

  request<Name extends RunnerRequestName>(name: Name, args: Args<Name>): Reply<Name> {
    return this.runner.handle(name, parseArgs(name, args));
  }

  setTraps(traps: Partial<Args<'debug.traps'>>): this {
    this.request('debug.traps', { breakpoints: [], watchpoints: [], frame: 0, opened: false, ...traps });
    return this;
  }

  /** Waits for the machine to come to rest, and for the frames that tell of it. */
  rest(): Inspection {
    for (let waits = 0; this.runner.running; waits++) {
      if (waits === 500) throw new Error('The machine has not come to rest');
      vi.advanceTimersByTime(10);
    }
    return this.look();
  }

  look(): Inspection {
    vi.advanceTimersByTime(150);
    return this.inspection!;
  }

  resume(): Inspection {
    this.request('run.start', {});
    return this.rest();
  }

  move(move: Move): Inspection {
    const result = this.request('run.move', move);
    if (!result.ok) throw new Error(result.message);
    return this.rest();
  }

  private show({ run, parts, consoleRestarts, console, warnings, faultLines, inspection }: Frame): void {
    if (run !== this.run || consoleRestarts) this.console = '';
    this.run = run;
    const notes = [...warnings, ...faultLines.filter((line) => !line.startsWith(' '))];
    this.console += new TextDecoder().decode(console?.bytes) + notes.map((note) => `[${note}]`).join('');
    this.parts = { ...this.parts, ...parts };
    this.inspection = inspection ?? this.inspection;
    setTimeout(() => this.runner.requestFrame(), 16);
  }
}
