import { formatOf } from '../../../emulator/firmware/identify';
import { linkedAddressOf, parseRaw } from '../../../emulator/firmware/raw';
import { hex } from '../../../emulator/hex';
import type { Args } from '../../protocol/requests';
import {
  type ImageFile,
  type ImagePart,
  joinFiles,
  parseFirmwareFile,
  requireAddress,
  requireFewFiles,
} from '../firmware-files';
import type { UserFile } from '../user-files';
import type { WorkspaceContext } from './context';

/** Where a raw image's vector table says that it belongs, unless that is the start of flash. */
export function offsetAddressOf({ bytes }: UserFile): number | undefined {
  if (bytes.length === 0 || formatOf(bytes) !== 'raw') return undefined;
  const firmware = parseRaw(bytes, undefined);
  const linked = linkedAddressOf(firmware);
  return linked === firmware.segments[0].address ? undefined : linked;
}

/** Files that the user is putting together as one image. The window lists them, and asks for the raw ones' addresses. */
export class Gathering {
  private readonly files = new Map<number, ImagePart>();
  private lastId = 0;

  constructor(private readonly context: Pick<WorkspaceContext, 'client'>) {}

  start(files: readonly ImagePart[]): void {
    this.files.clear();
    this.add(files);
  }

  add(files: readonly ImagePart[]): void {
    requireFewFiles(this.files.size + files.length);
    for (const file of files) if (file.bytes.length === 0 || formatOf(file.bytes) !== 'raw') parseFirmwareFile(file);
    for (const file of files)
      this.files.set(++this.lastId, { ...file, address: file.address ?? offsetAddressOf(file) });
    this.announce();
  }

  remove(id: number): void {
    this.files.delete(id);
    this.announce();
  }

  /** An empty address means the start of flash. */
  join(addresses: Args<'firmware.load'>['addresses']): ImageFile {
    if (this.files.size === 0) throw new Error('Add a file first.');
    const parts = [...this.files].map(([id, file]) => {
      const text = addresses.find((each) => each.id === id)?.address.trim();
      return { ...file, address: text ? requireAddress(text, file.name) : undefined };
    });
    return joinFiles(parts);
  }

  private announce(): void {
    const files = [...this.files].map(([id, { name, bytes, address }]) => {
      return { id, name, format: formatOf(bytes), address: address === undefined ? '' : hex(address) };
    });
    this.context.client()?.send('firmware.gathered', { files });
  }
}
