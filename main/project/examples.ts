import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { builtInBoard } from '../../boards/loader/built-in';
import { buildFirmware } from './build-firmware';
import { isHeader, isSource, type Sdk } from './toolchain';

const catalogue = z.array(
  z.strictObject({
    name: z.string(),
    title: z.string(),
    description: z.string(),
    board: z.string(),
    anyBoard: z.boolean().optional(),
    ports: z.record(z.string(), z.string()).optional(),
  }),
);

export const EXAMPLE_BOARD_FILE = 'board.yaml';

export async function readCatalogue(examples: string): Promise<z.infer<typeof catalogue>> {
  return catalogue.parse(parse(await readFile(path.join(examples, 'index.yaml'), 'utf8')));
}

/** The names of an example's sources and headers, with `main.c` first. */
export async function exampleFiles(folder: string): Promise<string[]> {
  const others = (await readdir(folder)).filter((name) => (isSource(name) || isHeader(name)) && name !== 'main.c');
  return ['main.c', ...others.sort()];
}

/** An entry of `index.json`. `firmware` is a file beside it. */
export type BuiltExample = z.infer<typeof catalogue>[number] & { firmware: string };

/** Builds each example that `index.yaml` lists, from the folder of its name. */
export async function buildExamples(from: string, to: string, sdk: Sdk): Promise<void> {
  await mkdir(to, { recursive: true });
  const built: BuiltExample[] = [];
  for (const example of await readCatalogue(from)) {
    const folder = path.join(from, example.name);
    const names = await exampleFiles(folder);
    const firmware = `${example.name}.elf`;
    await buildFirmware({
      board: builtInBoard(example.board),
      sdk,
      sources: names.filter(isSource).map((name) => path.join(folder, name)),
      output: path.join(to, firmware),
      workFolder: path.join(to, 'objects', example.board),
      flags: ['-Wextra', '-Werror'],
    });
    built.push({ ...example, firmware });
  }
  await writeFile(path.join(to, 'index.json'), JSON.stringify(built));
}
