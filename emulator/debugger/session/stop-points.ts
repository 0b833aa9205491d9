import type { Stop } from '../../options';
import type { Traps, Watchpoint as WatchedRange } from '../traps';
import type { SessionStop } from './motion';

export type Owner = 'window' | 'gdb';

interface StopPoint {
  readonly id: number;
  /** Asked at each hit, also while a backward motion searches. It must only look. */
  readonly condition?: () => boolean;
}

export interface BreakpointRequest extends StopPoint {
  readonly addresses: readonly number[];
  /** The source line that it stands for, which may be a call that is inlined at its address. */
  readonly line?: number;
}

export interface WatchpointRequest extends StopPoint, WatchedRange {}

export type Breakpoint = BreakpointRequest & { readonly owner: Owner };
export type Watchpoint = WatchpointRequest & { readonly owner: Owner };

const holds = ({ condition }: StopPoint) => condition?.() ?? true;

function replacing<Request>(all: readonly (Request & { owner: Owner })[], owner: Owner, own: readonly Request[]) {
  return [...all.filter((point) => point.owner !== owner), ...own.map((point) => ({ ...point, owner }))];
}

/** Everyone's breakpoints and watchpoints, which it lends to the core's traps along with a motion's own. */
export class StopPoints {
  private breakpoints: readonly Breakpoint[] = [];
  private watchpoints: readonly Watchpoint[] = [];
  private byAddress = new Map<number, Breakpoint[]>();
  private armed = { users: true, addresses: [] as readonly number[] };

  constructor(private readonly traps: Traps) {}

  setBreakpoints(owner: Owner, breakpoints: readonly BreakpointRequest[]): void {
    this.breakpoints = replacing(this.breakpoints, owner, breakpoints);
    this.byAddress = new Map();
    for (const breakpoint of this.breakpoints) {
      for (const address of new Set(breakpoint.addresses.map((each) => (each & ~1) >>> 0)))
        this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), breakpoint]);
    }
    this.setTraps();
  }

  setWatchpoints(owner: Owner, watchpoints: readonly WatchpointRequest[]): void {
    this.watchpoints = replacing(this.watchpoints, owner, watchpoints);
    this.setTraps();
  }

  /** Nobody has set any. */
  get isEmpty(): boolean {
    return this.byAddress.size + this.watchpoints.length === 0;
  }

  /** Sets a motion's own breakpoints. */
  arm(addresses: readonly number[]): void {
    if (addresses.length === 0 && this.armed.addresses.length === 0) return;
    this.armed.addresses = addresses;
    this.setTraps();
  }

  /** Whether the owners' points count. A replay that only has to get somewhere ignores them. */
  heed(users: boolean): void {
    if (users === this.armed.users) return;
    this.armed.users = users;
    this.setTraps();
  }

  hasBreakpointAt(address: number): boolean {
    return this.byAddress.has(address);
  }

  breakpointHitAt(address: number): SessionStop | undefined {
    const hits = this.armed.users ? this.byAddress.get(address)?.filter(holds) : undefined;
    return hits?.length ? { reason: 'breakpoint', address, hits } : undefined;
  }

  /** Undefined for a trap that nobody wants to stop at. */
  judge(stop: Stop): SessionStop | undefined {
    if (stop.reason === 'breakpoint') return this.breakpointHitAt(stop.address);
    if (stop.reason !== 'watchpoint') return stop;
    const fitting = this.watchpoints.filter(({ access }) => access === 'any' || access === stop.access);
    const overlapping = fitting.filter(
      ({ address, length }) => address < stop.address + stop.size && stop.address < address + length,
    );
    // An access through an alias overlaps none of them.
    const hits = (overlapping.length > 0 ? overlapping : fitting).filter(holds);
    return hits.length > 0 ? { ...stop, hits } : undefined;
  }

  private setTraps(): void {
    const { users, addresses } = this.armed;
    this.traps.setBreakpoints([...(users ? this.byAddress.keys() : []), ...addresses]);
    this.traps.setWatchpoints(users ? this.watchpoints : []);
  }
}
