import type { PartState } from '../protocol/board';
import type { Frame, Inspection } from '../protocol/frame';
import type { Simulation } from './simulation';

const consoleBytesPerFrame = 32 * 1024;

/** Remembers what one window has been told about one simulation, so that each frame holds only the news. */
export class FrameFeed {
  private readonly lookAtParts: () => Record<string, PartState>;
  private readonly shownParts = new Map<string, string>();
  private shownWarnings = 0;
  private shownFaultLines = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly run: number,
  ) {
    this.lookAtParts = simulation.machine.watchParts();
    simulation.console.rewind();
  }

  /** The last frame had no room for all that there was. */
  get behind(): boolean {
    return this.simulation.console.unread;
  }

  /** Undefined if there is no news. */
  next(inspection: Inspection | undefined, halted: boolean): Frame | undefined {
    const parts = this.changedParts();
    // A second look spans no time, so it finds each LED as it stands, and not its recent average.
    if (halted) Object.assign(parts, this.changedParts());
    const warnings = this.simulation.warnings.slice(this.shownWarnings);
    this.shownWarnings += warnings.length;
    const faultLines = this.simulation.faultLines.slice(this.shownFaultLines);
    this.shownFaultLines += faultLines.length;
    const notes = warnings.length + faultLines.length;
    const console = this.simulation.console.take(consoleBytesPerFrame);
    if (!inspection && !console && notes === 0 && Object.keys(parts).length === 0) return undefined;
    return { run: this.run, parts, console, warnings, faultLines, inspection };
  }

  private changedParts(): Record<string, PartState> {
    return Object.fromEntries(Object.entries(this.lookAtParts()).filter(([name, state]) => this.isNews(name, state)));
  }

  private isNews(name: string, state: PartState): boolean {
    if (state.type === 'display') return state.pixels !== undefined;
    // No screen shows finer steps of brightness than these.
    const appearance = state.type === 'led' ? `${Math.ceil(state.brightness * 128)}` : JSON.stringify(state);
    if (this.shownParts.get(name) === appearance) return false;
    this.shownParts.set(name, appearance);
    return true;
  }
}
