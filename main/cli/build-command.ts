import path from 'node:path';
import { type Board, misfit } from '../../boards';
import type { Firmware } from '../../emulator/firmware';
import { buildProject } from '../project/build-project';
import { CompileError, type Diagnostic, formatDiagnostic } from '../project/diagnostics';
import { footprintOf } from '../project/footprint';
import { guessSettings } from '../project/guess-settings';
import { loadProject, NoProjectFile } from '../project/project-file';
import { parseFirmwareFile } from '../services/firmware-files';
import { sdk } from './installation';
import { printable } from './messages';

interface Built {
  file: string;
  firmware: Firmware;
  board: Board;
}

export async function buildCommand(folder: string): Promise<void> {
  const { file, board, firmware } = await buildAndTell(folder);
  const problem = misfit(board, firmware);
  if (problem !== undefined) throw new Error(`${file}: ${problem}`);
  const lines = footprintOf(board, firmware).map(({ role, name, used, size }) => {
    const share = ((100 * used) / size).toFixed(1);
    return `  ${role.padEnd(5)} ${String(used).padStart(8)} of ${size} bytes (${share}%) in ${name}\n`;
  });
  process.stdout.write(`Built ${file} for ${board.name}\n${lines.join('')}`);
}

/** Builds a project, for `otherBoard` if there is one. All that it prints goes to standard error. */
export async function buildAndTell(folder: string, otherBoard?: Board): Promise<Built> {
  const project = await loadProject(folder).catch((error: unknown) => advise(error, folder));
  const board = otherBoard ?? project.board;
  const onOutput = (bytes: Uint8Array) => process.stderr.write(bytes);
  try {
    // To name a folder on the command line is to trust it, as it is with make.
    const built = await buildProject({ ...project, board }, { sdk, isTrusted: true, onOutput });
    show(built.warnings);
    const file = built.imageFile.parts ? built.imageFile.name : shortPath(built.file);
    return { file, board, firmware: parseFirmwareFile({ ...built.imageFile, name: file }) };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    show(error.diagnostics);
    throw new Error('the build failed', { cause: error });
  }
}

/** For a folder with no project file, says what the window would offer to write. */
async function advise(error: unknown, folder: string): Promise<never> {
  if (!(error instanceof NoProjectFile)) throw error;
  const lines = Object.entries({ format: 1, ...(await guessSettings(folder)) })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `"${key}: ${value || 'FILE'}"`);
  throw new Error(
    `${error.message}. Write one with the lines ${lines.join(', ')}, or start a project with "tailchain new"`,
  );
}

function show(diagnostics: readonly Diagnostic[]): void {
  const lines = diagnostics.flatMap((diagnostic) => formatDiagnostic(diagnostic, shortPath).split(/\r?\n/));
  for (const line of lines) process.stderr.write(`${printable(line)}\n`);
}

/** Relative, for a file under the current folder. */
function shortPath(file: string): string {
  const relative = path.relative('.', file);
  return relative.split(path.sep)[0] === '..' ? file : relative;
}
