import { maxFileBytes, tooLarge } from '../../main/protocol/limits';
import type { FileKind } from '../../main/protocol/requests';
import { app } from '../state/app.svelte';
import { notices } from '../state/notices.svelte';

export async function openFile(file: File): Promise<void> {
  if (file.size > maxFileBytes) return notices.error(tooLarge(file.name));
  const contents = await file.arrayBuffer().catch(() => undefined);
  if (!contents)
    return notices.error(`${file.name} cannot be read. If it is a folder, use Open folder in the Project menu.`);
  await app.request('file.open', { name: file.name, bytes: new Uint8Array(contents) });
}

export function chooseFile(kind: FileKind): void {
  if (app.catalog?.nativeDialogs) return void app.request('file.choose', { kind });
  const picker = Object.assign(document.createElement('input'), { type: 'file' });
  if (kind === 'board') picker.accept = '.yaml,.yml';
  picker.addEventListener('change', () => picker.files?.[0] && openFile(picker.files[0]));
  picker.click();
}
