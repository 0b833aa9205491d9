import { z } from 'zod';
import { name, nothing } from './arguments';

export const themeChoice = z.enum(['system', 'light', 'dark']);

const menuCommand = z.strictObject({
  id: name,
  label: name,
  /** One shortcut, as `aria-keyshortcuts` spells it. */
  keys: name.optional(),
  enabled: z.boolean(),
  checked: z.boolean().optional(),
});
const submenu = z.strictObject({ label: name, items: z.array(menuCommand).max(200) });
const menu = z.strictObject({
  name: z.enum(['File', 'Edit', 'View', 'Run', 'Help']),
  sections: z.array(z.array(z.union([menuCommand, submenu])).max(200)).max(50),
});

/** Menus, settings and the window itself. */
export const shellRequests = {
  'settings.read': nothing,
  /** `place` is a `Target.key`, or '' for everywhere. With no `json` the setting is forgotten. */
  'settings.write': z.strictObject({
    place: z.string().max(32_768),
    key: name,
    json: z.string().max(1_000_000).optional(),
  }),
  'shell.menus': z.array(menu).max(5),
  'shell.appearance': z.strictObject({
    theme: themeChoice,
    zoom: z.number().min(0.25).max(5),
    presenting: z.boolean(),
  }),
  'shell.about': nothing,
};

export type Menu = z.infer<typeof menu>;
export type MenuCommand = z.infer<typeof menuCommand>;
export type Appearance = z.infer<(typeof shellRequests)['shell.appearance']>;

/** Values by place and key. */
export type Places = Record<string, Record<string, unknown>>;

export interface ShellReplies {
  /** `problems` are those that arose while there was no page to tell. */
  'settings.read': { places: Places; problems: string[] };
  'shell.about': { version: string; runtime: string; dataFolder: string };
}

export interface ShellEvents {
  /** The user has chosen this command in a native menu. */
  'shell.command': { id: string };
  /** A problem of the app's own, which opening other firmware does not end. */
  'shell.problem': { text: string };
  /** The worker has died with the run. `run.reset` starts another. */
  'shell.workerDied': { cause: string };
}
