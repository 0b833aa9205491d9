import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseAddress } from '../../boards/loader/quantities';
import { bundle, type Firmware, parseFirmware } from '../../emulator/firmware';
import { MOST_FILES } from '../../emulator/firmware/bundle';
import { blaming, pathOf, readUserFile, type UserFile } from './user-files';

/** Where a firmware file is and, for a raw image, where it goes. */
export interface FirmwarePlace {
  path: string;
  address?: number;
}

export interface ImagePart extends UserFile {
  address?: number;
}

/** A firmware file, or a bundle of `parts` that stands for one. */
export interface ImageFile extends UserFile {
  parts?: readonly ImagePart[];
}

/** From `app.bin` or `app.bin@0x08004000`, which `resolve` makes a path. A file whose name has an @ is still itself. */
export function placeOf(text: string, resolve = (name: string) => name): FirmwarePlace {
  const [, name, digits] = /^(.*\S)\s*@\s*(\d[\w' ]*)$/.exec(text) ?? [];
  if (name === undefined || existsSync(resolve(text))) return { path: resolve(text) };
  return { path: resolve(name), address: requireAddress(digits, name) };
}

export function requireAddress(text: string, fileName: string): number {
  const address = parseAddress(text);
  if (address !== undefined) return address;
  throw new Error(`the address of ${fileName} should be 32 bits, such as 0x08004000, not "${text}"`);
}

export function requireFewFiles(count: number): void {
  if (count > MOST_FILES) throw new Error(`Firmware may be made of ${MOST_FILES} files at most.`);
}

/** Its folder is that of the last part, unless one of them came from the window and so is not to be believed. */
export function joinFiles(parts: readonly ImagePart[]): ImageFile {
  if (parts.length === 1 && parts[0].address === undefined) return parts[0];
  const folder = parts.every(({ folder }) => folder !== undefined) ? parts.at(-1)?.folder : undefined;
  return { name: parts.map(({ name }) => name).join(' + '), bytes: bundle(parts), folder, parts };
}

export async function readFirmwareFiles(places: readonly FirmwarePlace[]): Promise<ImageFile> {
  requireFewFiles(places.length);
  return joinFiles(
    await Promise.all(places.map(async ({ path, address }) => ({ ...(await readUserFile(path)), address }))),
  );
}

export const partsOf = (file: ImageFile): readonly ImagePart[] => file.parts ?? [file];

/** Empty unless every part is known to be on the disk. */
export function placesOf(file: ImageFile | undefined): FirmwarePlace[] {
  if (file?.folder === undefined) return [];
  return partsOf(file).map((part) => ({ path: pathOf(part) ?? path.resolve(part.name), address: part.address }));
}

/** Among several files, the parser names the one to blame. */
export function parseFirmwareFile(file: ImageFile): Firmware {
  return partsOf(file).length > 1 ? parseFirmware(file.bytes) : blaming(file.name, () => parseFirmware(file.bytes));
}
