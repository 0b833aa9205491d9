import type { Command, Contribution, Panel } from './contribution-types';

/** What every folder adds. Folders import this module in turn, so read it in a function, never as a module loads. */
export const contributions = Object.values(
  import.meta.glob<Contribution>('../*/contribution.ts', { eager: true, import: 'default' }),
);

export const commands: Record<string, Command> = Object.fromEntries(
  contributions.flatMap(({ commands = {} }) => Object.entries(commands)),
);

export const panels: Record<string, Panel> = Object.fromEntries(
  contributions.flatMap(({ panels = {} }) => Object.entries(panels)),
);
