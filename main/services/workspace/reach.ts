import { existsSync, realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { decodeText } from '../../../emulator/text-encoding';
import { firmwarePathsOf, workFolderOf } from '../../project/build-project';
import type { Diagnostic } from '../../project/diagnostics';
import { filesUnder } from '../../project/layout';
import type { Project } from '../../project/project-file';
import { isHeader, isSource, type Sdk } from '../../project/toolchain';
import { isWithin } from '../file-access';
import { SOURCE_NAME } from './source-matching';
import { NeedsTrust, type Wishes } from './trust';

/** Directives of the assembler and the linker, whose files the compiler does not list. */
const UNLISTED_INPUT =
  /(?:\.incbin|\.include|\b(?:INCLUDE|INPUT|GROUP|STARTUP|SEARCH_DIR)\b)[\s(\\"]+([^\s"()]*[^\s"()\\])/g;

function realPathOf(file: string): string {
  const parent = path.dirname(file);
  if (existsSync(file)) return realpathSync.native(file);
  return parent === file ? file : path.join(realPathOf(parent), path.basename(file));
}

/** Holds a project to its own folder, and to what else the user has trusted it with. Each check throws `NeedsTrust`. */
export class Reach {
  private readonly allowed: string[];

  constructor(
    folder: string,
    private readonly trusted: Wishes | undefined,
    sdk: Sdk,
  ) {
    this.allowed = [folder, realPathOf(sdk.sources), ...(trusted?.outside ?? [])];
  }

  requireFiles(files: readonly string[], command?: string): void {
    const outside = [...new Set(files.map(realPathOf))].filter((file) => !this.allows(file));
    const isNew = command !== undefined && command !== this.trusted?.command;
    if (isNew || outside.length > 0) throw new NeedsTrust({ command: isNew ? command : undefined, outside });
  }

  /** All that can be known before the build. */
  async requireToBuild(project: Project): Promise<void> {
    const { folder, recipe } = project;
    if (recipe.kind === 'outside') return this.requireFiles(firmwarePathsOf(project), recipe.command);
    const { sources, includes, linkerScript } = recipe;
    const scripts = linkerScript === undefined ? [] : [linkerScript];
    const workFolder = workFolderOf(project, recipe);
    this.requireFiles([...sources, ...includes, ...scripts, ...firmwarePathsOf(project), workFolder]);
    const code = (await filesUnder(folder, [folder, ...sources, ...includes])).filter(
      (file) => isSource(file) || isHeader(file),
    );
    this.requireFiles(code);
    const named: string[] = [];
    for (const file of [...code, ...scripts]) {
      for (const [, name] of decodeText(await readFile(file)).text.matchAll(UNLISTED_INPUT)) {
        const places = [workFolder, path.dirname(file), ...includes].map((from) => path.resolve(from, name));
        if (!/^[\\/]{2}/.test(name) && /\w/.test(name)) named.push(...places.filter((place) => existsSync(place)));
      }
    }
    this.requireFiles(named);
  }

  /** A diagnostic quotes its file. Those in a compiler's own headers are common, and give nothing away. */
  requireToShow(diagnostics: readonly Diagnostic[]): void {
    const files = diagnostics.flatMap(({ place }) => (place && existsSync(place.file) ? [realPathOf(place.file)] : []));
    this.requireFiles(files.filter((file) => !SOURCE_NAME.test(file) && !/[\\/]include[\\/]/.test(file)));
  }

  private allows(realPath: string): boolean {
    return this.allowed.some((place) => isWithin(place, realPath));
  }
}
