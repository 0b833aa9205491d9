import { z } from 'zod';
import type { Places } from '../../protocol/shell-requests';
import type { UserStore } from '../user-store';

const mostPlaces = 100;
const values = z.record(z.string(), z.unknown());

/** The window's settings: those that hold everywhere, and those of the projects and firmware that were last used. */
export class Settings {
  private places = new Map<string, Record<string, unknown>>();

  constructor(private readonly store: UserStore) {}

  async general(): Promise<Record<string, unknown>> {
    return (await this.store.read('settings', values)) ?? {};
  }

  /** The general ones are under ''. */
  async all(): Promise<Places> {
    const places = await this.store.read('places', z.record(z.string(), values));
    this.places = new Map(Object.entries(places ?? {}));
    return { ...places, '': await this.general() };
  }

  set(key: string, value: unknown): Promise<void> {
    return this.store.patch('settings', { [key]: value });
  }

  setAt(place: string, key: string, value: unknown): Promise<void> {
    const here = { ...this.places.get(place), [key]: value };
    this.places.delete(place);
    this.places.set(place, here);
    const stale = [...this.places.keys()].slice(0, -mostPlaces);
    for (const name of stale) this.places.delete(name);
    return this.store.patch('places', { ...Object.fromEntries(stale.map((name) => [name, undefined])), [place]: here });
  }
}
