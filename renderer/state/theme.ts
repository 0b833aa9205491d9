import { MediaQuery } from 'svelte/reactivity';
import type { Appearance } from '../../main/protocol/shell-requests';
import { remembered } from './remembered.svelte';

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');
const choice = remembered('theme', 'system');

export function chosenTheme(): Appearance['theme'] {
  return choice.value === 'light' || choice.value === 'dark' ? choice.value : 'system';
}

export function chooseTheme(theme: Appearance['theme']): void {
  choice.value = theme;
}

/** Puts the theme in force. An effect that calls this runs again when the theme changes. */
export function applyTheme(): void {
  const chosen = chosenTheme();
  const theme = chosen !== 'system' ? chosen : systemIsDark.current ? 'dark' : 'light';
  const { dataset } = document.documentElement;
  if (dataset.theme !== theme) dataset.theme = theme;
}

/** By theme and name. Asking the page makes it work out every style that is out of date, there and then. */
const known: Record<string, string> = {};

/** A theme variable, for what is drawn outside CSS. An effect that calls this runs again when the theme changes. */
export function themeValue(name: string): string {
  applyTheme();
  const root = document.documentElement;
  return (known[`${root.dataset.theme} ${name}`] ||= getComputedStyle(root).getPropertyValue(`--${name}`).trim());
}
