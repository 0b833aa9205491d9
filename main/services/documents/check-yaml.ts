import path from 'node:path';
import { SourceFile } from '../../../boards/loader/source-file';
import { loadScenario } from '../../../boards/scenario';
import { PROJECT_FILE } from '../../project/layout';
import { loadProject } from '../../project/project-file';
import type { PlacedProblem, YamlCheck } from '../../protocol/document';
import { messageOf } from '../../protocol/result';
import { wiringOf } from '../board-wiring';
import { parseBoardFile } from '../user-files';
import { readText } from './text-file';

/** Other tools' YAML, such as a CI workflow, has none of our rules to keep. */
function kindOf(file: string, text: string): 'project' | 'scenario' | 'board' | undefined {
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

/** The project loader reads from the disk, so unsaved text is checked only as YAML. */
async function checkProject(file: string, text: string): Promise<void> {
  const disk = await readText(file);
  if (disk.kind === 'text' && disk.text === text) await loadProject(file);
  else new SourceFile(file, text, 'project');
}

export async function checkYaml(file: string, text: string, isBoard: boolean): Promise<YamlCheck> {
  const kind = isBoard ? 'board' : kindOf(file, text);
  try {
    if (kind === 'project') await checkProject(file, text);
    if (kind === 'scenario') loadScenario(file, text);
    if (kind !== 'board') return { problems: [] };
    const board = parseBoardFile({ name: path.basename(file), folder: path.dirname(file), bytes: Buffer.from(text) });
    return { problems: [], picture: { board, ...wiringOf(board) } };
  } catch (error) {
    return { problems: problemsOf(error, file, text) };
  }
}
