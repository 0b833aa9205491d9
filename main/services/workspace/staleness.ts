import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { filesUnder } from '../../project/layout';
import type { Project } from '../../project/project-file';
import { walk } from '../../project/walk';
import { SOURCE_NAME } from './source-matching';

/** What another build system is likely to read, as against what it writes. */
const BUILD_SCRIPT = /^((gnu)?makefile|CMakeLists\.txt|platformio\.ini|Cargo\.toml)$|\.(mk|ld|lds|x)$/i;

export interface Survey {
  /** Changes whenever one of the build's inputs does. */
  stamp: string;
  /** When the latest of them was written. */
  newestMs: number;
}

async function inputsOf({ folder, recipe }: Project, outside: readonly string[]): Promise<string[]> {
  if (recipe.kind === 'sdk') {
    const { sources, includes, linkerScript = folder } = recipe;
    return filesUnder(folder, [folder, ...sources, ...includes, linkerScript, ...outside]);
  }
  if (recipe.command === undefined) return [];
  const { files } = await walk(folder);
  return [...files, ...outside].filter((file) => SOURCE_NAME.test(file) || BUILD_SCRIPT.test(path.basename(file)));
}

/**
 * The project file and the board file count by their meaning, so a comment or a new LED makes nothing stale.
 * `outside` is what the project is known to read beyond its folder.
 */
export async function survey(project: Project, outside: readonly string[]): Promise<Survey> {
  const { recipe, board } = project;
  const files = (await inputsOf(project, outside)).filter((file) => !/\.(ya?ml|md)$/i.test(file));
  const facts = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  const marks = files.map((file, index) => [file, facts[index]?.size, facts[index]?.mtimeMs]);
  const chip = recipe.kind === 'sdk' && [board.core, board.memory, board.peripherals, board.console];
  return {
    stamp: createHash('sha256')
      .update(JSON.stringify([recipe, chip, marks]))
      .digest('hex'),
    newestMs: facts.reduce((newest, each) => Math.max(newest, each?.mtimeMs ?? 0), 0),
  };
}
