import { maxFileBytes, tooLarge } from '../../main/protocol/limits';
import type { FileKind } from '../../main/protocol/requests';
import { app } from '../state/app.svelte';
import { notices } from '../state/notices.svelte';

/** With `gather`, firmware is not opened but joins the files that are being put together. */
interface Manner {
  gather?: boolean;
}

async function openFile(file: File, manner: Manner = {}): Promise<void> {
  if (file.size > maxFileBytes) return notices.error(tooLarge(file.name));
  const contents = await file.arrayBuffer().catch(() => undefined);
  if (!contents)
    return notices.error(`${file.name} cannot be read. If it is a folder, use Open folder in the Project menu.`);
  await app.request('file.open', { name: file.name, bytes: new Uint8Array(contents), ...manner });
}

/** A board file goes first, so that firmware lands on that board. Several firmware files are gathered as one image. */
export async function openFiles(files: File[]): Promise<void> {
  const firmware = files.filter(({ name }) => !/\.ya?ml$/i.test(name));
  for (const file of files) if (!firmware.includes(file)) await openFile(file);
  const gather = firmware.length > 1;
  if (gather) await app.request('firmware.gather', { withLoaded: false });
  for (const file of firmware) await openFile(file, { gather });
}

export function chooseFile(kind: FileKind, manner: Manner = {}): void {
  if (app.catalog?.nativeDialogs) return void app.request('file.choose', { kind, ...manner });
  const picker = Object.assign(document.createElement('input'), { type: 'file' });
  if (kind === 'board') picker.accept = '.yaml,.yml';
  picker.addEventListener('change', () => picker.files?.[0] && openFile(picker.files[0], manner));
  picker.click();
}
