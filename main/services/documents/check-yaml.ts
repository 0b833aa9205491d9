import path from 'node:path';
import { loadScenario } from '../../../boards/scenario';
import { PROJECT_FILE } from '../../project/layout';
import { loadProject } from '../../project/project-file';
import type { PlacedProblem, YamlCheck } from '../../protocol/document';
import type { Args } from '../../protocol/requests';
import { messageOf } from '../../protocol/result';
import { wiringOf } from '../board-wiring';
import type { FileAccess } from '../file-access';
import { parseBoardFile } from '../board-files';

type Kind = 'project' | 'scenario' | 'board' | undefined;

/** Other tools' YAML, such as a CI workflow, has none of our rules to keep. */
function kindOf(file: string, text: string): Kind {
  if (path.basename(file) === PROJECT_FILE) return 'project';
  if (!/^format *: *\d/m.test(text)) return undefined;
  if (/^steps *:/m.test(text)) return 'scenario';
  return /^(extends|core|memory|peripherals|parts) *:/m.test(text) ? 'board' : undefined;
}

/** The loaders give `file:line:column: cause`, one a line. What is wrong in another file is shown where it is named. */
function problemsOf(error: unknown, file: string, text: string): PlacedProblem[] {
  return messageOf(error)
    .split('\n')
    .map((message) => {
      const [, name, line, column, cause] = /^(.*?):(\d+):(\d+): (.*)$/.exec(message) ?? [];
      if (name === file) return { line: Number(line), column: Number(column), message: cause };
      const naming = text.split('\n').findIndex((each) => each.includes(path.basename(name ?? '\n')));
      return { line: Math.max(naming, 0) + 1, column: 1, message };
    });
}

async function load(kind: Kind, file: string, text: string, beforeReading: (file: string) => void): Promise<YamlCheck> {
  if (kind === 'board') {
    const unsaved = { name: path.basename(file), folder: path.dirname(file), bytes: Buffer.from(text) };
    const board = parseBoardFile(unsaved, beforeReading);
    return { problems: [], picture: { board, ...wiringOf(board) } };
  }
  if (kind === 'scenario') loadScenario(file, text);
  if (kind === 'project') await loadProject(file, beforeReading, Buffer.from(text));
  return { problems: [] };
}

/** An error may quote any file that the text names, so text that names one beyond the window's reach is not checked. */
export async function checkYaml(
  { path: file, text, isBoard }: Args<'document.checkYaml'>,
  access: FileAccess,
): Promise<YamlCheck> {
  const named = [file];
  const check = await load(isBoard ? 'board' : kindOf(file, text), file, text, (other) => named.push(other)).catch(
    (error: unknown) => ({ problems: problemsOf(error, file, text) }),
  );
  const reached = await Promise.allSettled(named.map((each) => access.require(each)));
  return reached.every(({ status }) => status === 'fulfilled') ? check : { problems: [] };
}
