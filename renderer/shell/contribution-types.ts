import type { Extension } from '@codemirror/state';
import type { Component } from 'svelte';
import type { IconName } from '../widgets/Icon.svelte';

export interface Command {
  label: string;
  hint: string;
  icon?: IconName;
  /** As `aria-keyshortcuts` spells it, with a space between alternatives. Command does for Control on a Mac. */
  keys?: string;
  /** The menu that lists it. A line is drawn between sections. Every command is in the palette. */
  menu?: { name: 'File' | 'Edit' | 'View' | 'Run' | 'Help'; section: number; submenu?: string };
  enabled(): boolean;
  /** For a command that turns something on and off. */
  checked?(): boolean;
  perform(): void;
}

export interface Panel {
  /** The dock also gives this name to the ARIA region around the panel. */
  title: string;
  view: Component;
  /** Stands for the title on a tab that has no room for it. The default is the icon that has the panel's id. */
  icon?: IconName;
  /** The first tab of the group that it joins in the default layout. */
  beside?: 'files' | 'registers' | 'editor' | 'performance' | 'console' | 'board' | 'nvic' | 'fpu';
  /** Controls for the panel's tab bar. */
  actions?: Component;
  /** Stays mounted behind other tabs, for state that exists only in the view. Others cost nothing while hidden. */
  keepAlive?: boolean;
}

/** What a folder adds to the window, as the default export of its `contribution.ts`. */
export interface Contribution {
  panels?: Record<string, Panel>;
  commands?: Record<string, Command>;
  /** Controls for the toolbar. Lower `order` is further left, and a line parts each ten from the next. */
  toolbar?: { order: number; view: Component }[];
  statusItems?: Component[];
  /** Always mounted: dialogs, and effects that need no view. */
  overlays?: Component[];
  /** For each file that the editor shows. */
  editorExtension?(path: string): Extension;
}
