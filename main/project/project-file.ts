import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { type Board, BoardError, builtInBoard } from '../../boards';
import { BUILT_IN_BOARD_NAMES, BUILT_IN_FILES } from '../../boards/loader/built-in-files';
import { hint } from '../../boards/loader/nearest';
import { isFields, type Path, SourceFile } from '../../boards/loader/source-file';
import { MOST_FILES } from '../../emulator/firmware/bundle';
import { messageOf } from '../protocol/result';
import { type FirmwarePlace, placeOf } from '../services/firmware-files';
import { parseBoardFile } from '../services/board-files';
import { readUserFile, type UserFile } from '../services/user-files';
import { PROJECT_FILE } from './layout';
import { projectSchema, type Settings } from './project-schema';
import { BuildError, isSource } from './toolchain';
import type { ToolchainName } from './toolchains';

/** Built by us, against the SDK. */
export interface SdkRecipe {
  kind: 'sdk';
  toolchain: ToolchainName;
  /** Files, and folders to search. */
  sources: string[];
  /** `NAME` or `NAME=VALUE`. */
  defines: string[];
  includes: string[];
  /** What follows `-O`. */
  optimisation: string;
  linkerScript?: string;
}

/** Built by the project's own command or, with none, by other means. */
export interface OutsideRecipe {
  kind: 'outside';
  command?: string;
  /** One file, or several such as a boot loader and an application. */
  firmware: FirmwarePlace[];
}

/** What `tailchain.yaml` says. Every path is absolute. */
export interface Project {
  folder: string;
  board: Board;
  /** Unless the board is built in. */
  boardFile?: Required<UserFile>;
  recipe: SdkRecipe | OutsideRecipe;
}

export class NoProjectFile extends BuildError {}

const SDK_KEYS = ['sources', 'defines', 'includes', 'optimisation', 'linkerScript'] as const;

/** Decoding leaves U+FFFD for a byte from another code page. No value is deeper than a list or a set of keys. */
function isGarbled(value: unknown): boolean {
  const parts: unknown[] = typeof value === 'object' ? Object.values(value ?? {}) : [value];
  return parts.some((part) => typeof part === 'string' && part.includes('\ufffd'));
}

/**
 * `target` is a project's folder, or the project file in it. Errors give `file:line:column: cause`, one a line.
 * `beforeReading` hears of each file first, and may throw. `unsaved` stands in for what the project file holds.
 */
export async function loadProject(
  target: string,
  beforeReading?: (file: string) => void,
  unsaved?: Uint8Array,
): Promise<Project> {
  const name = projectFileOf(target);
  beforeReading?.(name);
  const source = readYaml(name, unsaved ?? (await readUserFile(name)).bytes);
  const file = new ProjectFile(source, path.resolve(path.dirname(name)));
  const settings = file.settings();
  const isOutside = (settings.build ?? settings.firmware) !== undefined;
  const recipe = isOutside ? file.outsideRecipe(settings) : file.sdkRecipe(settings);
  return { folder: file.folder, ...(await file.board(settings, beforeReading)), recipe };
}

function projectFileOf(target: string): string {
  if (path.basename(target) === PROJECT_FILE) return target;
  if (!existsSync(target)) throw new BuildError(`there is no folder ${target}`);
  if (!statSync(target).isDirectory()) throw new BuildError(`${target} is a file, not a project's folder`);
  const file = path.join(target, PROJECT_FILE);
  if (existsSync(file)) return file;
  const shown = target === '.' ? path.resolve(target) : target;
  throw new NoProjectFile(`${shown} is a folder with no ${PROJECT_FILE}`);
}

function readYaml(name: string, bytes: Uint8Array): SourceFile {
  try {
    return new SourceFile(name, bytes, 'project');
  } catch (error) {
    throw error instanceof BoardError ? new BuildError(error.message) : error;
  }
}

class ProjectFile {
  constructor(
    private readonly source: SourceFile,
    readonly folder: string,
  ) {}

  settings(): Settings {
    const { fields } = this.source;
    const garbled = Object.keys(fields).find((key) => isGarbled(fields[key]));
    if (garbled) throw this.error([garbled], `${garbled} has a character that is not UTF-8; save the file as UTF-8`);
    const parsed = projectSchema.safeParse({ ...fields, defines: this.definesAsWritten() }, { jitless: true });
    if (parsed.success) return parsed.data;
    const { issues } = parsed.error;
    // A misspelled key is also why the right one is missing, so it is told alone.
    const known = Object.keys(projectSchema.shape);
    const unknown = issues.flatMap((issue) => {
      if (issue.code !== 'unrecognized_keys') return [];
      if (issue.path.length > 0) return this.placed([...issue.path, issue.keys[0]], issue.message);
      return issue.keys.map((key) => this.placed([key], `unknown key "${key}"; ${hint(key, known)}`));
    });
    const lines =
      unknown.length > 0
        ? unknown
        : issues.map(({ path, message }) => this.placed(path, `${String(path[0])} ${message}`));
    throw new BuildError(lines.join('\n'));
  }

  async board(
    { board }: Settings,
    beforeReading?: (file: string) => void,
  ): Promise<Pick<Project, 'board' | 'boardFile'>> {
    if (BUILT_IN_FILES.has(board.toLowerCase())) return { board: builtInBoard(board) };
    if (!/[./\\]/.test(board) && !existsSync(this.resolve(board))) {
      throw this.error(['board'], `there is no built-in board "${board}"; ${hint(board, BUILT_IN_BOARD_NAMES)}`);
    }
    beforeReading?.(this.resolve(board));
    const boardFile = await readUserFile(this.existing(['board'], board, 'file'));
    return { board: parseBoardFile(boardFile, beforeReading), boardFile };
  }

  outsideRecipe(settings: Settings): OutsideRecipe {
    const { build, firmware } = settings;
    if (firmware === undefined) throw this.error(['build'], 'build needs "firmware", the file that it makes');
    if (firmware.length === 0 || firmware.length > MOST_FILES) {
      throw this.error(['firmware'], `firmware should name from 1 to ${MOST_FILES} files`);
    }
    const idle = SDK_KEYS.find((key) => settings[key] !== undefined);
    if (idle) throw this.error([idle], `${idle} has no effect beside "firmware", which is built by other means`);
    return { kind: 'outside', command: build, firmware: firmware.map((entry, index) => this.firmwareAt(index, entry)) };
  }

  sdkRecipe({
    toolchain,
    sources,
    defines = [],
    includes = [],
    optimisation = '2',
    linkerScript,
  }: Settings): SdkRecipe {
    return {
      kind: 'sdk',
      toolchain,
      sources: sources?.map((name, index) => this.sourceAt(['sources', index], name)) ?? [this.folder],
      defines,
      includes: includes.map((name, index) => this.existing(['includes', index], name, 'folder')),
      optimisation,
      linkerScript: linkerScript && this.existing(['linkerScript'], linkerScript, 'file'),
    };
  }

  /** To YAML, `1.0` and `0x80000000` are plain numbers. To C, how they are spelled gives their type. */
  private definesAsWritten(): unknown {
    const { defines } = this.source.fields;
    if (!isFields(defines)) return defines;
    const asWritten = ([name, value]: [string, unknown]) => [
      name,
      typeof value === 'number' ? (this.source.spellingOf(['defines', name]) ?? value) : value,
    ];
    return Object.fromEntries(Object.entries(defines).map(asWritten));
  }

  private firmwareAt(index: number, { file, address }: { file: string; address?: number }): FirmwarePlace {
    if (address !== undefined) return { path: this.resolve(file), address };
    try {
      return placeOf(file, (name) => this.resolve(name));
    } catch (error) {
      throw this.error(['firmware', index], messageOf(error));
    }
  }

  private sourceAt(at: Path, name: string): string {
    const found = this.existing(at, name, 'file or folder');
    if (isSource(found) || statSync(found).isDirectory()) return found;
    throw this.error(at, `${name} is not a source file; those end in .c, .cpp, .cc, .cxx, .s or .S`);
  }

  private existing(at: Path, name: string, kind: 'file' | 'folder' | 'file or folder'): string {
    const found = this.resolve(name);
    if (!existsSync(found)) {
      const advice = name.includes('*') ? '; patterns are not expanded, so name the folder' : '';
      throw this.error(at, `there is no ${kind} ${name}${advice}`);
    }
    const actual = statSync(found).isDirectory() ? 'folder' : 'file';
    if (!kind.includes(actual)) throw this.error(at, `${name} is a ${actual}, not a ${kind}`);
    return found;
  }

  /** Either slash will do, so that a project moves between systems. */
  private resolve(name: string): string {
    return path.resolve(this.folder, name.replaceAll('\\', '/'));
  }

  private placed(at: Path, cause: string): string {
    return `${this.source.find(at).place}: ${cause}`;
  }

  private error(at: Path, cause: string): BuildError {
    return new BuildError(this.placed(at, cause));
  }
}
