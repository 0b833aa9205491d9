import { existsSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { RecentItem } from '../../protocol/workspace-projects';
import type { UserStore } from '../user-store';

const MOST_KEPT = 12;

const visit = z.union([
  z.object({ example: z.string() }),
  z.object({
    /** A project's folder, or firmware. */
    path: z.string(),
    /** For firmware of several files, or at an address. Then `path` only names it. */
    files: z.array(z.object({ path: z.string(), address: z.number().optional() })).optional(),
    /** For firmware, the board that the user picked: a built-in one's name, or the path of a file. */
    board: z.string().optional(),
  }),
]);
export type Visit = z.infer<typeof visit>;

/** Whether it is still on the disk. */
export const canRevisit = (each: Visit) =>
  'example' in each || (each.files ?? [each]).every(({ path }) => existsSync(path));

const idOf = (each: Visit) => ('example' in each ? each.example : each.path);

/** What has been opened, the latest first. */
export class Recent {
  constructor(private readonly store: UserStore) {}

  async visits(): Promise<Visit[]> {
    return (await this.store.read('recent', z.array(visit))) ?? [];
  }

  /** Examples have a list of their own. */
  async list(): Promise<RecentItem[]> {
    const paths = (await this.visits()).filter(canRevisit).flatMap((each) => ('path' in each ? [each.path] : []));
    return paths.map((each) => ({ path: each, name: path.basename(each) }));
  }

  async note(latest: Visit): Promise<void> {
    const earlier = (await this.visits()).filter((each) => 'path' in each && each.path !== idOf(latest));
    await this.store.write('recent', [latest, ...earlier].slice(0, MOST_KEPT));
  }
}
