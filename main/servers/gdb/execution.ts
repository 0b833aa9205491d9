import type { Motion, WatchpointRequest } from '../../../emulator/debugger/session/debug-session';
import { editsToSkipBkpt } from './bkpt';
import type { GdbStop, GdbTarget } from './gdb-target';
import { hexByte, hexOfText } from './packets';

const Signal = { interrupt: 2, trap: 5, segmentation: 11 };
/** By the number in a `Z` packet. 0 and 1 are breakpoints. */
const ACCESSES = { 2: 'write', 3: 'read', 4: 'any' } as const;
const WATCH_NAMES = { write: 'watch', read: 'rwatch', any: 'awatch' };
const MOST_POINTS = 1024;

const stopReply = (signal: number, detail = '') => `T${hexByte(signal)}${detail}thread:1;`;
export const TRAPPED = stopReply(Signal.trap);

export interface Point {
  readonly type: 0 | 1 | keyof typeof ACCESSES;
  readonly address: number;
  readonly length: number;
}

/** One client's running and stopping, and its breakpoints and watchpoints. */
export class Execution {
  /** The motion whose stop the client is waiting to hear of. */
  private awaited: Motion['kind'] | undefined;
  private readonly points = new Map<string, Point>();
  /** After a watchpoint, the step by which GDB will try to get past the access. */
  private stepPastAccess: Motion['kind'] | undefined;

  constructor(
    private readonly target: GdbTarget,
    private readonly send: (packet: string) => void,
  ) {}

  resume(kind: 'continue' | 'instruction' | 'back-continue' | 'back-instruction'): void {
    // GDB takes an Arm watchpoint to stop short of its access, so it lifts the watchpoints and steps. Ours is past it.
    const isPastAlready = kind === this.stepPastAccess && this.watchpoints().length === 0;
    this.stepPastAccess = undefined;
    if (isPastAlready) return this.send(TRAPPED);
    const hasSkipped = !kind.startsWith('back-') && this.skipBkpt();
    if (hasSkipped && kind === 'instruction') return this.send(TRAPPED);
    this.awaited = kind;
    this.target.resume({ kind });
  }

  /** Lets the firmware run on, with nobody waiting for it. */
  release(): void {
    this.skipBkpt();
    this.target.resume({ kind: 'continue' });
  }

  /** Stops the run without a word to the client. */
  halt(): void {
    this.awaited = undefined;
    this.target.pause();
  }

  interrupt(): void {
    if (this.awaited === undefined) return;
    this.halt();
    this.send(stopReply(Signal.interrupt));
  }

  stopped(stop: GdbStop): void {
    const motion = this.awaited;
    if (motion === undefined) return;
    this.awaited = undefined;
    if (stop.reason === 'lockup') this.send(`O${hexOfText(`The core is locked up. ${stop.cause}\n`)}`);
    this.send(this.describe(stop, motion.startsWith('back-')));
  }

  setPoint(point: Point, isSet: boolean): void {
    const key = `${point.type} ${point.address} ${point.type < 2 ? '' : point.length}`;
    if (isSet && this.points.size >= MOST_POINTS) throw new Error('There are too many breakpoints');
    if (isSet) this.points.set(key, point);
    else this.points.delete(key);
    this.lendPoints();
  }

  /** For a client that has gone. */
  clearPoints(): void {
    this.points.clear();
    this.lendPoints();
    this.target.machine.processor.core.traps.stopsAtBkpt = false;
  }

  /** The firmware's own BKPTs are among them. */
  lendPoints(): void {
    const { machine, session } = this.target;
    machine.processor.core.traps.stopsAtBkpt = true;
    const addresses = [...this.points.values()].filter(({ type }) => type < 2).map(({ address }) => address);
    session.setBreakpoints('gdb', [{ id: 0, addresses }]);
    session.setWatchpoints('gdb', this.watchpoints());
  }

  /** As a probe does. The move is an input, so a replay repeats it. */
  private skipBkpt(): boolean {
    const edits = editsToSkipBkpt(this.target.machine.processor.core);
    for (const edit of edits) this.target.input({ kind: 'core', edit });
    return edits.length > 0;
  }

  private watchpoints(): WatchpointRequest[] {
    return [...this.points.values()].flatMap(({ type, address, length }, id) =>
      type === 0 || type === 1 ? [] : [{ id, address, length, access: ACCESSES[type] }],
    );
  }

  private describe(stop: GdbStop, backwards: boolean): string {
    switch (stop.reason) {
      case 'exit':
        return `W${hexByte(stop.exitCode)}`;
      case 'lockup':
        return stopReply(Signal.segmentation);
      case 'paused':
        return stopReply(Signal.interrupt);
      case 'history-start':
        return stopReply(Signal.trap, 'replaylog:begin;');
      case 'watchpoint': {
        const hit = stop.hits.find(({ owner }) => owner === 'gdb');
        if (hit === undefined) return TRAPPED;
        this.stepPastAccess = backwards ? 'back-instruction' : 'instruction';
        const isInside = stop.address >= hit.address && stop.address < hit.address + hit.length;
        const address = isInside ? stop.address : hit.address;
        return stopReply(Signal.trap, `${WATCH_NAMES[hit.access]}:${address.toString(16)};`);
      }
      default:
        return TRAPPED;
    }
  }
}
