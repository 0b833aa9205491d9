import { longestKey, mostExpanded, mostWatches } from '../../main/protocol/values';
import { notices } from '../state/notices.svelte';
import { remembered, rememberedHere } from '../state/remembered.svelte';

export const inHex = remembered('variables.hex', false);
export const closedSections = remembered<string[]>('variables.closed', []);

/** A list of texts for each project or firmware. What was saved may have been changed outside, so it is checked. */
export function rememberedTexts(key: string, most: number) {
  const saved = rememberedHere<unknown[]>(key, []);
  const isText = (each: unknown): each is string => typeof each === 'string' && each.length <= longestKey;
  const all = $derived(saved.value.filter(isText).slice(-most));
  return {
    get all() {
      return all;
    },
    set all(texts) {
      saved.value = texts;
    },
    /** With `fullMessage`, a full list refuses. Otherwise it forgets its oldest. */
    add(text: string, fullMessage?: string): void {
      if (all.includes(text)) return;
      if (fullMessage !== undefined && all.length >= most) notices.error(fullMessage);
      else saved.value = [...all, text];
    },
    remove(text: string): void {
      saved.value = all.filter((other) => other !== text);
    },
  };
}

export const watches = rememberedTexts('watches', mostWatches);
export const expanded = rememberedTexts('variables.expanded', mostExpanded);
export const globalsFilter = $state({ text: '' });

export function addWatch(expression: string): void {
  watches.add(expression, `There are ${mostWatches} watches already. Remove some first.`);
}
