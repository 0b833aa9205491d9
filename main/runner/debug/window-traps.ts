import type { SessionStop } from '../../../emulator/debugger/session/debug-session';
import { attempt } from '../../../emulator/debugger/values/value';
import type { StopCause, TrapState } from '../../protocol/debug';
import type { Args } from '../../protocol/requests';
import type { Simulation } from '../simulation';
import { placeSpot } from './spots';
import { isOutOfScope, textOf, type Watched, watchedBy } from './watch';

type Wanted = Pick<Args<'debug.traps'>, 'breakpoints' | 'watchpoints'>;

/** A watchpoint that is set. */
interface Watch {
  expression: string;
  watched: Watched;
  /** Its value when last seen, and on each side of the last access that it stopped for. */
  latest: string;
  hit: { old: string; value: string };
}

/** The window's breakpoints and watchpoints, which it sets in the session of each power-on. */
export class WindowTraps {
  states: TrapState[] = [];
  private wanted: Wanted = { breakpoints: [], watchpoints: [] };
  private watches = new Map<number, Watch>();
  private target: { simulation: Simulation; image: number } | undefined;

  /** Equal for two sets that stop at the same places. */
  get signature(): string {
    const conditions = [...this.wanted.breakpoints, ...this.wanted.watchpoints].map(({ condition }) => condition);
    const set = this.states.map(({ addresses }, index) => addresses.length > 0 && [addresses, conditions[index]]);
    return JSON.stringify(set.filter(Boolean));
  }

  /** Before it runs. Watchpoints stay where they are unless the image is another. */
  follow(simulation: Simulation, image: number): void {
    if (image !== this.target?.image) this.watches.clear();
    this.target = { simulation, image };
    this.arm(0);
  }

  forgetSimulation(): void {
    this.target = undefined;
  }

  /** New watchpoints are looked up in `frame`. */
  replace(wanted: Wanted, frame: number): void {
    this.wanted = wanted;
    this.arm(frame);
  }

  /** What could not be watched before may be in scope at a stop. */
  retryWatchpoints(): void {
    if (this.watches.size < this.wanted.watchpoints.length) this.arm(this.target?.simulation.session.hiddenFrames ?? 0);
  }

  /** Before a motion, since going back and the user's edits change values unseen. */
  readWatched(): void {
    const { target } = this;
    if (!target) return;
    for (const watch of this.watches.values()) watch.latest = textOf(watch.watched, target.simulation.inspector);
  }

  /** Undefined if the stop is for none of the window's. Going `backwards`, the machine is before the access. */
  causeOf(stop: Extract<SessionStop, { hits: unknown }>, backwards: boolean): StopCause | undefined {
    const id = stop.hits.find(({ owner }) => owner === 'window')?.id;
    if (id === undefined || !this.target) return undefined;
    const problem = this.states.find((state) => state.id === id)?.problem;
    if (stop.reason === 'breakpoint') return { kind: 'breakpoint', id, problem };
    const { inspector, session, firmware } = this.target.simulation;
    const { expression, watched, hit } = this.watches.get(id)!;
    const { pc, access } = stop;
    const { file, line } = session.lines.at(pc) ?? {};
    const by = { pc, function: firmware.symbols.containing(pc)?.name, file, line };
    const old = backwards ? textOf(watched, inspector) : hit.old;
    return { kind: 'watchpoint', id, expression, access, old, value: hit.value, by, problem };
  }

  private arm(frame: number): void {
    if (!this.target) return;
    const { simulation, image } = this.target;
    const states: TrapState[] = (this.states = []);

    const breakpoints = this.wanted.breakpoints.map(({ id, spot, condition }) => {
      const state = { id, ...placeSpot(spot, simulation.firmware, image) };
      states.push(state);
      const { addresses, line } = state;
      return { id, addresses, line, condition: conditionOf(condition, state, simulation) };
    });
    simulation.session.setBreakpoints('window', breakpoints);

    const known = this.watches;
    this.watches = new Map();
    const watchpoints = this.wanted.watchpoints.flatMap(({ id, expression, access, condition }) => {
      const state: TrapState = { id, addresses: [] };
      states.push(state);
      const before = known.get(id);
      const watched =
        before?.expression === expression
          ? before.watched
          : attempt(
              () => watchedBy(expression, simulation.inspector, frame),
              ({ message }) => void (state.problem = message),
            );
      if (!watched) return [];
      const { address, length } = watched;
      Object.assign(state, { addresses: [address], length });
      const latest = textOf(watched, simulation.inspector);
      const watch = { expression, watched, latest, hit: before?.hit ?? { old: latest, value: latest } };
      this.watches.set(id, watch);
      return {
        id,
        address,
        length,
        access,
        condition: noting(watch, conditionOf(condition, state, simulation), simulation),
      };
    });
    simulation.session.setWatchpoints('window', watchpoints);
  }
}

/** One that cannot be worked out holds, and leaves the reason in `state`. */
function conditionOf(text: string, state: TrapState, simulation: Simulation): (() => boolean) | undefined {
  if (text === '' || state.addresses.length === 0) return undefined;
  const fail = (message: string) => void (state.problem = message);
  const test = attempt(
    () => simulation.inspector.condition(text, fail),
    ({ message }) => fail(message),
  );
  return (
    test &&
    (() => {
      state.problem = undefined;
      return test();
    })
  );
}

/** The session asks a condition after every access, which is the time to note the value. */
function noting(watch: Watch, condition: (() => boolean) | undefined, { inspector }: Simulation): () => boolean {
  return () => {
    const old = watch.latest;
    watch.latest = textOf(watch.watched, inspector);
    if (isOutOfScope(watch.watched, inspector) || condition?.() === false) return false;
    watch.hit = { old, value: watch.latest };
    return true;
  };
}
