import { builtInBoard } from '../../../boards';
import type { Handlers } from '../../protocol/bridge';
import type { Args } from '../../protocol/requests';
import { done, failure, messageOf, type Result } from '../../protocol/result';
import type { benchRequests, Verdict } from '../../protocol/workspace-requests';
import { textOf, withoutPart, withPart } from '../board-editing';
import { replaceFile } from '../documents/replace-file';
import { realPathOf } from '../file-access';
import { partsOf } from '../firmware-files';
import { isBoardFile, readUserFile } from '../user-files';
import type { WorkspaceContext } from './context';
import type { Workspace } from './workspace';

export const verdictOf = (result: Result): Verdict => ({ refusal: result.ok ? undefined : result.message });

/** Answers the requests that choose and build what is on the bench. */
export function benchHandlers(context: WorkspaceContext, workspace: Workspace): Handlers<typeof benchRequests> {
  const { turns, examples, trust, sources, client } = context;
  const { gathering } = workspace;

  async function saveFile({ name, bytes }: Args<'file.save'>): Promise<Result> {
    const window = client();
    if (!window?.chooseDestination) return failure('This window has no file dialog.');
    const chosen = await window.chooseDestination(name);
    if (chosen === undefined) return done;
    try {
      await replaceFile(await realPathOf(chosen), bytes);
    } catch (error) {
      return failure(`${name} was not saved: ${messageOf(error)}.`);
    }
    if (isBoardFile({ name })) workspace.bare.savedBoardTexts.add(textOf({ name, bytes }));
    return done;
  }

  const pointToSources = (folder?: string) =>
    turns.attempt(async () => {
      await sources.remember(workspace.labels.key, folder);
      await workspace.findSourcesAgain();
    });

  return {
    async 'file.choose'({ kind, gather }) {
      const window = client();
      if (!window?.chooseFile) return failure('This window has no file dialog. Drop the file on it.');
      const chosen = await window.chooseFile(kind);
      if (chosen === undefined) return done;
      return turns.attempt(async () =>
        gather ? gathering.add([await readUserFile(chosen)]) : workspace.openPath(chosen),
      );
    },
    'file.open': ({ gather, ...file }) =>
      turns.attempt(async () => (gather ? gathering.add([file]) : workspace.openFile(file))),
    'firmware.gather': ({ withLoaded }) =>
      turns.attempt(async () => {
        const file = withLoaded && !workspace.project && context.bench.setup?.image?.file;
        gathering.start(file ? partsOf(file) : []);
      }),
    'firmware.leaveOut': ({ id }) => gathering.remove(id),
    'firmware.load': ({ addresses }) =>
      turns.attempt(() => workspace.openFirmware(gathering.join(addresses))).then(verdictOf),
    'file.save': saveFile,
    'example.open': ({ name }) => turns.attempt(() => workspace.openExample(examples.named(name))),
    'example.reset': () =>
      turns.attempt(async () => {
        const { example } = workspace.requireProject();
        if (!example) throw new Error('Only an example can be reset.');
        await workspace.resetExample(example);
      }),
    'board.select': ({ name }) => turns.attempt(() => workspace.useBoard({ board: builtInBoard(name) })),
    'board.selectEdited': ({ name }) =>
      turns.attempt(async () => {
        const edited = workspace.bare.editedBoards.get(name);
        if (!edited) throw new Error(`There is no edited board named "${name}".`);
        await workspace.useBoard(edited, name);
      }),
    'board.addPart': (part) => turns.attempt(() => workspace.editBoard((from) => withPart(from, part))).then(verdictOf),
    'board.removePart': ({ name }) => turns.attempt(() => workspace.editBoard((from) => withoutPart(from, name))),
    async 'build.start'({ onlyIfStale }) {
      const project = await turns.take(async () => workspace.project);
      return { outcome: (await project?.builder.build({ onlyIfStale, mayAsk: true })) ?? 'unchanged' };
    },
    'build.cancel': () => workspace.project?.builder.cancel(),
    'trust.answer': ({ accepted }) => trust.answer?.(accepted),
    'trust.revoke': () =>
      turns.attempt(async () => {
        const project = workspace.requireProject();
        project.builder.cancel();
        await trust.revoke(project.folder);
        await project.refresh();
      }),
    async 'sources.locate'() {
      const window = client();
      if (!window?.chooseFolder) {
        return failure('A browser cannot choose a folder. Put the ELF with its sources, and run "tailchain FILE".');
      }
      const folder = await window.chooseFolder('Where are the firmware’s sources?');
      return folder === undefined ? done : pointToSources(folder);
    },
    'sources.dismiss': () => pointToSources(),
  };
}
