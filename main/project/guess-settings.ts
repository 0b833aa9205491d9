import { lstat, readFile } from 'node:fs/promises';
import path from 'node:path';
import { boardFor } from '../../boards';
import type { ProjectSettings } from '../protocol/workspace-projects';
import { decodeText } from '../../emulator/text-encoding';
import { parseFirmwareFile } from '../services/firmware-files';
import { readUserFile } from '../services/user-files';
import { walk } from './walk';

/** By the file that gives each away, the most telling first. */
const BUILD_SYSTEMS: [file: RegExp, command: (match: RegExpExecArray) => string][] = [
  [/^(GNUm|M|m)akefile$/, () => 'make'],
  [/^platformio\.ini$/, () => 'pio run'],
  [/^Cargo\.toml$/, () => 'cargo build'],
  [/^([\w.-]+(?:\/[\w.-]+)?)\/CMakeCache\.txt$/, ([, folder]) => `cmake --build ${folder}`],
  [/^CMakeLists\.txt$/, () => 'cmake -B build && cmake --build build'],
  [/^([\w.-]+)\/[Mm]akefile$/, ([, folder]) => `make -C ${folder} all`],
];

const BOARD_CLUES: [clue: RegExp, board: string][] = [
  [/f401/gi, 'nucleo-f401re'],
  [/f411/gi, 'nucleo-f411re'],
  [/f40[57]|f4[-_]?disco/gi, 'stm32f4-discovery'],
  [/mps2|an386/gi, 'mps2-an386'],
];

const LARGEST_SCRIPT = 1024 * 1024;

/** What a folder's `tailchain.yaml` would probably say. It runs nothing, and follows no link. */
export async function guessSettings(folder: string): Promise<ProjectSettings> {
  const { files } = await walk(folder, { withBuild: true });
  const names = files.map((file) => path.relative(folder, file).replaceAll(path.sep, '/'));
  const [system] = BUILD_SYSTEMS.flatMap(([pattern, command]) =>
    names.flatMap((name) => {
      const match = pattern.exec(name);
      return match ? [{ name, command: command(match) }] : [];
    }),
  );
  const script = system ? await readScript(path.join(folder, system.name)) : '';
  const cargoSettings = names.find((name) => /^\.cargo\/config(\.toml)?$/.test(name));
  const cargoText = cargoSettings ? await readScript(path.join(folder, cargoSettings)) : '';
  const promised =
    system?.name === 'Cargo.toml' ? cargoElf(script, cargoText) : system && promisedElf(system.name, script);
  const built = await newestElf(
    folder,
    names.filter((name) => name === promised || isElfName(name)),
  );
  const telling = names.filter((name) => /\.(ld|ioc)$|(^|\/)startup[^/]*$/i.test(name));
  const board =
    boardNamedIn([script, cargoText, ...telling].join('\n')) ??
    (built && (await boardThatFits(path.join(folder, built)))) ??
    'sandbox';
  if (!system) return { board, firmware: built };
  return { board, build: system.command, firmware: built ?? promised ?? '' };
}

/** Without its comments. */
async function readScript(file: string): Promise<string> {
  const facts = await lstat(file);
  return facts.isFile() && facts.size < LARGEST_SCRIPT ? decodeText(await readFile(file)).text.replace(/#.*/g, '') : '';
}

const isElfName = (name: string) => /\.(elf|axf)$/i.test(name) && !name.includes('CMakeFiles/');

async function newestElf(folder: string, elves: string[]): Promise<string | undefined> {
  const found = await Promise.all(elves.map(async (name) => ({ name, facts: await lstat(path.join(folder, name)) })));
  return found
    .filter(({ facts }) => facts.isFile())
    .sort((a, b) => b.facts.mtimeMs - a.facts.mtimeMs)
    .at(0)?.name;
}

function boardNamedIn(text: string): string | undefined {
  const counts = BOARD_CLUES.map(([clue]) => text.match(clue)?.length ?? 0);
  const most = Math.max(...counts);
  return most > 0 ? BOARD_CLUES[counts.indexOf(most)][1] : undefined;
}

function boardThatFits(elf: string): Promise<string | undefined> {
  return readUserFile(elf)
    .then((file) => boardFor(parseFirmwareFile(file)).name)
    .catch(() => undefined);
}

/** Cargo names an ELF as its program or its package is named, with no extension. */
function cargoElf(manifest: string, settings: string): string | undefined {
  const valueIn = (text: string, table: string, key: string) => {
    const entries = text.split(/^(?=\[)/m).find((each) => each.startsWith(table)) ?? '';
    return new RegExp(`^${key} *= *["']([\\w.-]+)["']`, 'm').exec(entries)?.[1];
  };
  const name = valueIn(manifest, '[[bin]]', 'name') ?? valueIn(manifest, '[package]', 'name');
  return name && `target/${valueIn(settings, '[build]', 'target') ?? 'thumbv7em-none-eabihf'}/debug/${name}`;
}

/** The ELF that a build script names, as far as its plain variables tell. */
function promisedElf(scriptName: string, text: string): string | undefined {
  if (scriptName === 'platformio.ini') {
    const environment = /^\[env:(.+)\]/m.exec(text)?.[1];
    return environment && `.pio/build/${environment}/firmware.elf`;
  }
  const assignments = text.matchAll(/^(\w+)[ \t]*[:?]?=[ \t]*(\S+)|^\s*set ?\((\w+) +([^\s)]+)/gm);
  const values = new Map(
    [...assignments].map(([, name, value, cmakeName, cmakeValue]) => [name ?? cmakeName, value ?? cmakeValue]),
  );
  const expand = (word: string, depth = 4): string =>
    word.slice(0, 256).replace(/\$[({](\w+)[)}]/g, (whole, name: string) => {
      const value = values.get(name);
      return value === undefined || depth === 0 ? whole : expand(value, depth - 1);
    });
  if (scriptName === 'CMakeLists.txt') {
    const project = expand(/\bproject ?\(\s*([^\s)]+)/.exec(text)?.[1] ?? 'firmware');
    return `build/${project}.elf`;
  }
  const words = text.split(/[\s:=]+/).map((word) => expand(word));
  const elf = words.find((word) => /^[^$%*]*[^$%*/]\.(elf|axf)$/.test(word));
  return elf && path.posix.join(path.posix.dirname(scriptName), elf);
}
