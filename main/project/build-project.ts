import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { type FirmwarePlace, type ImageFile, readFirmwareFiles } from '../services/firmware-files';
import { type BuildControl, buildFirmware, type BuiltFirmware } from './build-firmware';
import { BUILD_FOLDER, filesUnder } from './layout';
import { runOwnCommand } from './own-command';
import type { OutsideRecipe, Project, SdkRecipe } from './project-file';
import { BuildError, isHeader, isSource, type Sdk } from './toolchain';
import { readableInputs } from './utf8-copies';

export interface BuildOptions extends BuildControl {
  sdk: Sdk;
  /** Whether the user lets this folder's own `build` command run. */
  isTrusted: boolean;
  /** Takes all that such a command prints. */
  onOutput(bytes: Uint8Array): void;
  /** Only brings the objects up to date, and leaves the project's firmware as it is. */
  rehearse?: boolean;
}

export interface BuiltProject extends BuiltFirmware {
  /** The absolute path of the firmware; of its last file, if it has several. */
  file: string;
  /** `image`, with where it is from. */
  imageFile: ImageFile;
}

/** Throws a `BuildError`, which is a `CompileError` if it has diagnostics. */
export function buildProject(project: Project, options: BuildOptions): Promise<BuiltProject> {
  const { recipe } = project;
  return recipe.kind === 'sdk' ? buildWithSdk(project, recipe, options) : buildOutside(project, recipe, options);
}

/** Where the project's firmware is, once it has been built. */
export function firmwareOf({ folder, recipe }: Project): FirmwarePlace[] {
  return recipe.kind === 'sdk' ? [{ path: path.join(folder, BUILD_FOLDER, 'firmware.elf') }] : recipe.firmware;
}

export const firmwarePathsOf = (project: Project): string[] => firmwareOf(project).map(({ path }) => path);

/** Where objects are kept, with `device.h` and `link.ld`. */
export function workFolderOf({ folder, board }: Project, { toolchain }: SdkRecipe): string {
  return path.join(folder, BUILD_FOLDER, `${board.name.replace(/[^\w-]/g, '_')}-${toolchain}`);
}

async function buildWithSdk(project: Project, recipe: SdkRecipe, options: BuildOptions): Promise<BuiltProject> {
  const { folder, board } = project;
  const { sdk, signal, onStep, rehearse } = options;
  const { toolchain, defines, includes, optimisation, linkerScript } = recipe;
  const sources = (await filesUnder(folder, recipe.sources)).filter(isSource);
  if (sources.length === 0) throw new BuildError(`${folder} has no C, C++ or assembly files to build`);
  await makeBuildFolder(folder);
  const workFolder = workFolderOf(project, recipe);
  const file = rehearse ? path.join(workFolder, 'rehearsal.elf') : firmwarePathsOf(project)[0];
  const headers = (await filesUnder(folder, [folder, ...recipe.sources, ...includes])).filter(isHeader);
  const inputs = await readableInputs(
    { sources, headers, quoteFolders: [folder], includes, linkerScript },
    path.join(workFolder, 'utf-8'),
  );
  const built = await buildFirmware({
    ...{ board, sdk, toolchain, workFolder, signal, onStep },
    ...{ sources: inputs.sources, headers: inputs.headers, linkerScript: inputs.linkerScript },
    output: file,
    programFlags: [
      ...[`-O${optimisation}`, `-fmacro-prefix-map=${folder}${path.sep}=`],
      ...defines.map((define) => `-D${define}`),
      // Only for quotes, so that a project's own time.h does not stand in for <time.h>.
      ...inputs.quoteFolders.flatMap((each) => ['-iquote', each]),
      ...inputs.includes.flatMap((each) => ['-I', each]),
    ],
  });
  return { ...built, file, imageFile: { name: path.basename(file), folder: path.dirname(file), bytes: built.image } };
}

async function makeBuildFolder(folder: string): Promise<void> {
  const buildFolder = path.join(folder, BUILD_FOLDER);
  const isNew = await mkdir(buildFolder, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EEXIST' ? 'a file has that name' : error.message;
    throw new BuildError(`cannot make the folder ${buildFolder}: ${cause}`);
  });
  if (isNew) await writeFile(path.join(buildFolder, '.gitignore'), '*\n');
}

async function buildOutside({ folder }: Project, recipe: OutsideRecipe, options: BuildOptions): Promise<BuiltProject> {
  const { command, firmware } = recipe;
  if (command !== undefined) await runOwnCommand(command, folder, options);
  const files = firmware.map(({ path }) => path);
  const missing = files.find((file) => !existsSync(file));
  if (missing !== undefined) {
    const cause = command === undefined ? 'the project has no build command' : 'the build command did not make it';
    throw new BuildError(`there is no firmware ${missing}, and ${cause}`);
  }
  const imageFile = await readFirmwareFiles(firmware);
  return { file: files[files.length - 1], imageFile, image: imageFile.bytes, warnings: [], compiled: [], inputs: [] };
}
