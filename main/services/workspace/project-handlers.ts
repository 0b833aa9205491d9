import { cp, readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { stringify } from 'yaml';
import { z } from 'zod';
import { builtInBoard } from '../../../boards';
import { guessSettings } from '../../project/guess-settings';
import { BUILD_FOLDER, PROJECT_FILE } from '../../project/layout';
import { createProject } from '../../project/new-project';
import type { Handlers } from '../../protocol/bridge';
import { done, failure } from '../../protocol/result';
import { faultInName } from '../../protocol/workspace-projects';
import type { projectRequests } from '../../protocol/workspace-requests';
import { realPathOf } from '../file-access';
import { verdictOf } from './bench-handlers';
import type { WorkspaceContext } from './context';
import type { Workspace } from './workspace';

/** Answers the requests that make and find projects. */
export function projectHandlers(
  { turns, store, examples, trust, client }: WorkspaceContext,
  workspace: Workspace,
  defaultPlace: string,
): Handlers<typeof projectRequests> {
  const place = async () => (await store.read('projects-folder', z.string())) ?? defaultPlace;

  /** Never in a folder that holds anything, or naming one would be a way to reach it. */
  const makeProject = (name: string, fill: (folder: string) => Promise<unknown>) =>
    turns
      .attempt(async () => {
        const fault = faultInName(name);
        if (fault) throw new Error(fault);
        const folder = path.join(await place(), name);
        if ((await readdir(folder).catch(() => [])).length > 0) throw new Error(`${folder} already exists.`);
        await fill(folder);
        // Trust in a folder that once had this name is not inherited.
        await trust.revoke(await realPathOf(folder));
        await workspace.openPath(folder);
      })
      .then(verdictOf);

  return {
    async 'project.choose'() {
      const window = client();
      if (!window?.chooseFolder)
        return failure('A browser cannot choose a folder. Run "tailchain FOLDER" to open one.');
      const folder = await window.chooseFolder('Open a folder');
      return folder === undefined ? done : turns.attempt(() => workspace.openPath(folder));
    },
    'project.recent': () => workspace.recent.list(),
    'project.openRecent': (wanted) =>
      turns.attempt(async () => {
        const visit = (await workspace.recent.visits()).find((each) => 'path' in each && each.path === wanted.path);
        if (!visit) throw new Error(`${wanted.path} is not among the things that you have opened.`);
        await workspace.revisit(visit);
      }),
    async 'project.place'({ choose }) {
      const chosen = choose ? await client()?.chooseFolder?.('Where should new projects go?') : undefined;
      if (chosen !== undefined) await store.write('projects-folder', chosen);
      return { folder: await place() };
    },
    'project.create': ({ name, example, board }) =>
      makeProject(name, (folder) =>
        createProject({ folder, resources: examples.folders.resources, example, board: builtInBoard(board).name }),
      ),
    'project.saveAs': ({ name }) =>
      makeProject(name, async (folder) => {
        const { example, folder: copy } = workspace.requireProject();
        if (!example) throw new Error('Only an example can be saved as a project.');
        await cp(copy, folder, { recursive: true, filter: (file) => file !== path.join(copy, BUILD_FOLDER) });
      }),
    'project.guess': () => workspace.project && guessSettings(workspace.project.folder),
    'project.setUp': ({ board, build, firmware }) =>
      turns
        .attempt(async () => {
          const project = workspace.requireProject();
          if (build !== undefined && firmware === undefined)
            throw new Error('Name the firmware file that the command makes.');
          const text = stringify({ format: 1, board: builtInBoard(board).name, build, firmware }, { lineWidth: 0 });
          await writeFile(path.join(project.folder, PROJECT_FILE), text, { flag: 'wx' });
          await workspace.openPath(project.folder);
        })
        .then(verdictOf),
  };
}
