import { restoreRecord, saveRecord } from './plain-data';

/** Everything that a run depends on, by name. It is plain data, which snapshots share: never change it. */
export type Snapshot = ReadonlyMap<string, unknown>;

export interface Stateful<Saved> {
  save(): Saved;
  restore(saved: Saved): void;
}

type Listener = () => void;

/** Where each part of a machine declares its state, so that reset and snapshots miss none of it. */
export class StateRegistry {
  private readonly parts = new Map<string, Stateful<unknown>>();
  private readonly initialisers: Listener[] = [];
  private readonly resetListeners: Listener[] = [];
  private readonly restoreListeners: Listener[] = [];

  constructor(private readonly outer?: { registry: StateRegistry; survivesReset: boolean }) {}

  /**
   * A part of this registry whose `reset` affects only what was declared through it. A reset of the whole runs its
   * listeners too, and resets its records unless it `survivesReset`.
   */
  scope({ survivesReset = false } = {}): StateRegistry {
    return new StateRegistry({ registry: this, survivesReset });
  }

  /**
   * Makes `state` (numbers, booleans, strings, arrays, plain objects, typed arrays) part of every snapshot.
   * A reset gives it the values it has now, unless it `survivesReset`.
   */
  record<T extends object>(name: string, state: T, { survivesReset = false } = {}): T {
    let last: object | undefined;
    this.track(name, {
      save: () => (last = saveRecord(state, last)),
      restore: (saved) => restoreRecord(state, (last = saved)),
    });
    if (!survivesReset) {
      const initial = saveRecord(state);
      this.addInitialiser(() => restoreRecord(state, initial));
    }
    return state;
  }

  /** For state that needs its own way of saving. A reset leaves it alone. */
  track<Saved>(name: string, part: Stateful<Saved>): void {
    if (this.outer) return this.outer.registry.track(name, part);
    if (this.parts.has(name)) throw new Error(`The state "${name}" is declared twice`);
    this.parts.set(name, part);
  }

  /** Runs after every record has its reset value. The place to drive outputs to their reset levels. */
  onReset(listener: Listener): void {
    this.resetListeners.push(listener);
    this.outer?.registry.onReset(listener);
  }

  /** Runs after every part is restored. Only for rebuilding caches: it must change no recorded state. */
  onRestore(listener: Listener): void {
    if (this.outer) this.outer.registry.onRestore(listener);
    else this.restoreListeners.push(listener);
  }

  reset(): void {
    for (const initialise of this.initialisers) initialise();
    for (const listener of this.resetListeners) listener();
  }

  save(): Snapshot {
    return new Map([...this.parts].map(([name, part]) => [name, part.save()]));
  }

  restore(snapshot: Snapshot): void {
    const missing = [...this.parts.keys()].find((name) => !snapshot.has(name));
    if (missing !== undefined) throw new Error(`The snapshot is of another machine: it has no "${missing}"`);
    for (const [name, part] of this.parts) part.restore(snapshot.get(name));
    for (const listener of this.restoreListeners) listener();
  }

  private addInitialiser(initialise: Listener): void {
    this.initialisers.push(initialise);
    if (this.outer?.survivesReset === false) this.outer.registry.addInitialiser(initialise);
  }
}
