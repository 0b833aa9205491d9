import { mostTraps, type TrapState } from '../../main/protocol/debug';
import type { Args } from '../../main/protocol/requests';
import { app } from '../state/app.svelte';
import { notices } from '../state/notices.svelte';
import { rememberedHere } from '../state/remembered.svelte';
import { edits } from './edits.svelte';

export type Access = Args<'debug.traps'>['watchpoints'][number]['access'];

export type TrapPlace =
  | { kind: 'line'; path: string; line: number }
  | { kind: 'address'; address: number }
  | { kind: 'function'; name: string }
  | { kind: 'watch'; expression: string; access: Access };

/** What a cursor or a click can point at. */
export type CodePlace = Extract<TrapPlace, { kind: 'line' | 'address' }>;

/** A breakpoint or a watchpoint, as the user set it. */
export type Trap = TrapPlace & { id: number; enabled: boolean; condition: string };
export type LineTrap = Extract<Trap, { kind: 'line' }>;

/** The breakpoints and watchpoints of the present project or firmware, and what the worker has made of them. */
class Traps {
  private readonly saved = rememberedHere<Trap[]>('breakpoints', []);
  readonly all = $derived(this.saved.value);
  /** As text, so that an inspection which changes nothing in them redraws nothing. */
  private readonly report = $derived(JSON.stringify(app.inspection?.debug.traps ?? []));
  private readonly states = $derived(JSON.parse(this.report) as TrapState[]);
  /** The one that the dialog shows. It may not have been added yet. */
  editing = $state.raw<Trap>();

  /** Undefined while it is disabled, or the worker has yet to answer. */
  stateOf({ id }: Trap): TrapState | undefined {
    return this.states.find((state) => state.id === id);
  }

  inFile(path: string): LineTrap[] {
    return this.all.filter((trap): trap is LineTrap => trap.kind === 'line' && trap.path === path);
  }

  /** The line that it stops at: its own, or the next that has code. */
  lineOf(trap: LineTrap): number {
    const line = this.stateOf(trap)?.line;
    return line === undefined ? trap.line : edits.lineInText(trap.path, line);
  }

  /** The breakpoints that were set there, or that stop there. */
  at(place: CodePlace): Trap[] {
    if (place.kind === 'line') {
      return this.inFile(place.path).filter((trap) => [trap.line, this.lineOf(trap)].includes(place.line));
    }
    return this.all.filter((trap) => {
      const addresses = trap.kind === 'address' ? [trap.address] : this.stateOf(trap)?.addresses;
      return trap.kind !== 'watch' && addresses?.includes(place.address);
    });
  }

  draft(place: TrapPlace): Trap {
    return { ...place, id: Math.max(0, ...this.all.map(({ id }) => id)) + 1, enabled: true, condition: '' };
  }

  /** Adds it, or replaces the one with its id. */
  put(trap: Trap): void {
    const isKnown = this.all.some(({ id }) => id === trap.id);
    if (isKnown) this.saved.value = this.all.map((other) => (other.id === trap.id ? trap : other));
    else if (this.all.length < mostTraps) this.saved.value = [...this.all, trap];
    else notices.error(`There are ${mostTraps} breakpoints already. Remove some first.`);
  }

  remove(unwanted: readonly Trap[]): void {
    this.saved.value = this.all.filter(({ id }) => !unwanted.some((trap) => trap.id === id));
  }

  enableAll(enabled: boolean): void {
    this.saved.value = this.all.map((trap) => ({ ...trap, enabled }));
  }

  toggle(place: CodePlace): void {
    const present = this.at(place);
    if (present.length > 0) this.remove(present);
    else this.put(this.draft(place));
  }

  edit(place: CodePlace): void {
    this.editing = this.at(place).at(0) ?? this.draft(place);
  }

  addWatchpoint(expression: string): void {
    const present = this.all.find((trap) => trap.kind === 'watch' && trap.expression === expression);
    this.put(present ? { ...present, enabled: true } : this.draft({ kind: 'watch', expression, access: 'write' }));
  }

  moveLines(path: string, lineAfter: (line: number) => number): void {
    if (this.inFile(path).every(({ line }) => lineAfter(line) === line)) return;
    this.changeIn(path, (trap) => ({ ...trap, line: lineAfter(trap.line) }));
  }

  renameFile(from: string, to: string): void {
    if (from !== to) this.changeIn(from, (trap) => ({ ...trap, path: to }));
  }

  /** Those that are enabled, as the worker takes them. */
  toRequest(): Pick<Args<'debug.traps'>, 'breakpoints' | 'watchpoints'> {
    const request: ReturnType<Traps['toRequest']> = { breakpoints: [], watchpoints: [] };
    for (const { id, enabled, condition, ...place } of this.all) {
      if (!enabled) continue;
      if (place.kind === 'watch') {
        request.watchpoints.push({ id, condition, expression: place.expression, access: place.access });
      } else request.breakpoints.push({ id, condition, spot: spotOf(place) });
    }
    return request;
  }

  private changeIn(path: string, change: (trap: LineTrap) => Trap): void {
    this.saved.value = this.all.map((trap) => (trap.kind === 'line' && trap.path === path ? change(trap) : trap));
  }
}

export function spotOf(place: Exclude<TrapPlace, { kind: 'watch' }>) {
  return place.kind === 'line' ? edits.spotAt(place.path, place.line) : place;
}

export const traps = new Traps();
