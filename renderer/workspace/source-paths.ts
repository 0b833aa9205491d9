import { app } from '../state/app.svelte';

const sources = () => app.target?.firmware?.sources ?? [];

/** Where a file of the firmware's line table is on this disk. */
export function pathOfSource(name: string): string | undefined {
  return sources().find((source) => source.name === name)?.path;
}

/** Each way in which the firmware's line table spells a file. */
export function sourceNamesOf(path: string): string[] {
  return sources()
    .filter((source) => source.path === path)
    .map(({ name }) => name);
}
