import type { Command } from '../shell/contribution-types';
import type { IconName } from './Icon.svelte';

export interface MenuItem {
  label: string;
  hint?: string;
  icon?: IconName;
  keys?: string;
  /** True unless given. */
  enabled?: boolean;
  checked?: boolean;
  perform?(): unknown;
  /** Makes it a submenu. */
  items?: MenuEntry[];
}

export type MenuEntry = MenuItem | 'separator';

let shown = $state.raw<{ x: number; y: number; items: MenuEntry[]; label: string }>();

export const shownMenu = () => shown;
export const closeMenu = () => void (shown = undefined);

/** Shows a menu at the pointer, for a `contextmenu` event, or under a button. */
export function openMenu(at: MouseEvent | Element, items: MenuEntry[], label = 'Menu'): void {
  if (at instanceof MouseEvent) {
    at.preventDefault();
    at.stopPropagation();
    shown = { x: at.clientX, y: at.clientY, items, label };
  } else {
    const { left, bottom } = at.getBoundingClientRect();
    shown = { x: left, y: bottom + 3, items, label };
  }
}

export function menuItemOf(command: Command): MenuItem {
  return { ...command, enabled: command.enabled(), checked: command.checked?.() };
}
