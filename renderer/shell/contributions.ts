import type { Contribution } from './contribution-types';

/** What every folder adds. Folders import this module in turn, so read it in a function, never as a module loads. */
export const contributions = Object.values(
  import.meta.glob<Contribution>('../*/contribution.ts', { eager: true, import: 'default' }),
);
