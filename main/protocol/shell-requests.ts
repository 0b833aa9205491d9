import { z } from 'zod';
import { name, nothing } from './arguments';

/** Menus, settings and the window itself. */
export const shellRequests = {
  'settings.read': nothing,
  /** `place` is a `Target.key`, or '' for everywhere. With no `json` the setting is forgotten. */
  'settings.write': z.strictObject({
    place: z.string().max(32_768),
    key: name,
    json: z
      .string()
      .max(1 << 20)
      .optional(),
  }),
};

/** Values by place and key. */
export type Places = Record<string, Record<string, unknown>>;

export interface ShellReplies {
  'settings.read': { places: Places };
}

export interface ShellEvents {}
