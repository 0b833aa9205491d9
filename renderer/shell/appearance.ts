import type { Appearance } from '../../main/protocol/shell-requests';
import { isDesktop } from '../connection/connect';
import { remembered } from '../state/remembered.svelte';
import { chooseTheme, chosenTheme } from '../state/theme';
import type { Command } from './contribution-types';
import { presentation } from './presentation.svelte';

const zoomSteps = [0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];
/** A presentation is laid out on about this many pixels, and scaled up to the screen. */
const presented = { width: 1120, height: 630 };

const savedZoom = remembered('zoom', 1);
const zoom = () => (zoomSteps.includes(savedZoom.value) ? savedZoom.value : 1);

export function appearance(): Appearance {
  const filling = Math.min(screen.width / presented.width, screen.height / presented.height, 5);
  return { theme: chosenTheme(), zoom: presentation.on ? Math.max(1, filling) : zoom(), presenting: presentation.on };
}

function themeCommand(theme: Appearance['theme'], label: string, hint: string): Command {
  const menu = { name: 'View', section: 7, submenu: 'Theme' } as const;
  return {
    label,
    hint,
    menu,
    enabled: () => true,
    checked: () => chosenTheme() === theme,
    perform: () => chooseTheme(theme),
  };
}

function zoomCommand(label: string, hint: string, keys: string, next: () => number | undefined): Command {
  return {
    label,
    hint,
    keys,
    menu: { name: 'View', section: 8 },
    enabled: () => !presentation.on && next() !== undefined,
    perform: () => void (savedZoom.value = next() ?? zoom()),
  };
}

const zoomBy = (steps: number) => () => zoomSteps[zoomSteps.indexOf(zoom()) + steps];

export const appearanceCommands: Record<string, Command> = {
  systemTheme: themeCommand('system', 'System', 'Be light or dark as the system is'),
  lightTheme: themeCommand('light', 'Light', 'Use the light theme'),
  darkTheme: themeCommand('dark', 'Dark', 'Use the dark theme'),
  presentation: {
    label: 'Presentation mode',
    hint: 'Fill the screen with the board and the charts',
    icon: 'present',
    keys: 'Control+Shift+L',
    menu: { name: 'View', section: 7 },
    enabled: () => true,
    checked: () => presentation.on,
    perform: () => (presentation.on ? presentation.leave() : presentation.enter()),
  },
  leavePresentation: {
    label: 'Leave presentation',
    hint: 'Go back to the panels as they were',
    keys: 'Escape',
    enabled: () => presentation.on,
    perform: () => presentation.leave(),
  },
  // A browser zooms by itself, on the same keys.
  ...(isDesktop() && {
    zoomIn: zoomCommand('Zoom in', 'Make everything larger', 'Control+= Control+Plus', zoomBy(1)),
    zoomOut: zoomCommand('Zoom out', 'Make everything smaller', 'Control+-', zoomBy(-1)),
    actualSize: zoomCommand('Actual size', 'Undo the zoom', 'Control+0', () => 1),
  }),
};
