import { untrack } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import { app } from './app.svelte';
import { notices } from './notices.svelte';

export interface Remembered<Value> {
  /** Reactive, and saved when it is assigned. Changing it in place does neither. It must survive JSON. */
  value: Value;
}

/** By place and key. The place of the settings that hold everywhere is ''. */
const values = new SvelteMap<string, unknown>();
const slot = (place: string, key: string) => `${key}\n${place}`;

/** Must finish before anything is drawn. */
export async function recall(): Promise<void> {
  const { places = {}, problems = [] } = (await app.request('settings.read', {})) ?? {};
  for (const text of problems) notices.addLasting(text);
  for (const [place, settings] of Object.entries(places)) {
    for (const [key, value] of Object.entries(settings)) values.set(slot(place, key), value);
  }
}

const kindOf = (value: unknown) => (Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value);

function setting<Value>(placeOf: () => string | undefined, key: string, fallback: Value): Remembered<Value> {
  const here = () => slot(placeOf() ?? '\n', key);
  return {
    get value() {
      const value = values.get(here());
      // Another version, or a text editor, may have left something else there.
      const fits = fallback === undefined || fallback === null || kindOf(value) === kindOf(fallback);
      return value !== undefined && fits ? (value as Value) : fallback;
    },
    set value(value) {
      const json: string | undefined = JSON.stringify(value);
      untrack(() => {
        if (json === JSON.stringify(values.get(here()))) return;
        values.set(here(), json && JSON.parse(json));
        const place = placeOf();
        if (place !== undefined) void app.request('settings.write', { place, key, json });
      });
    },
  };
}

/** A setting that is kept between starts. */
export function remembered<Value>(key: string, fallback: Value): Remembered<Value> {
  return setting(() => '', key, fallback);
}

const place = $derived(app.target?.key);

/** The same, with a value for each project or firmware. It follows the one that is open. */
export function rememberedHere<Value>(key: string, fallback: Value): Remembered<Value> {
  return setting(() => place || undefined, key, fallback);
}
