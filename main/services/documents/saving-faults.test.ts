import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import path from 'node:path';
import { build } from 'vite';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { serviceOn } from './testing/service';

const original = 'int main(void) {}\n';

describe.skipIf(process.platform === 'win32')('a process that saves', () => {
  const outDir = temporaryFolder();
  const saver = path.join(outDir, 'saver.cjs');

  beforeAll(async () => {
    const ssr = path.join(import.meta.dirname, 'testing/saver.ts');
    const output = { format: 'cjs', entryFileNames: 'saver.cjs' } as const;
    await build({ configFile: false, logLevel: 'error', build: { ssr, outDir, rolldownOptions: { output } } });
  });

  function sharedFile({ folderMode = 0o777, fileMode = 0o666 } = {}) {
    const folder = temporaryFolder();
    const file = path.join(folder, 'main.c');
    writeFileSync(file, original);
    chmodSync(file, fileMode);
    chmodSync(folder, folderMode);
    onTestFinished(() => chmodSync(folder, 0o700));
    return { folder, file };
  }

  it('leaves a whole file when it is killed, and the next save tidies up', async () => {
    const { folder, file } = sharedFile();
    const length = 4_000_000;
    const child = spawn(process.execPath, [saver, file, '1000', String(length)]);
    const watcher = watch(folder, () => child.kill('SIGKILL'));
    expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
    watcher.close();
    expect([original, 'a'.repeat(length), 'b'.repeat(length)].includes(readFileSync(file, 'utf8'))).toBe(true);

    const { edit } = await serviceOn(folder);
    expect(await edit('main.c', () => 'next')).toMatchObject({ kind: 'saved' });
    expect(readdirSync(folder)).toEqual(['main.c']);
  });

  it.each([
    ['a read-only folder', { folderMode: 0o555 }, 'unlimited', /^you may not write in the folder .*tailchain-/],
    ['a read-only file', { fileMode: 0o444 }, 'unlimited', /^the file is read-only/],
    // As on a disk that fills, the first write succeeds in part.
    ['room for only some of the text', {}, '8', /^it would be larger than the system allows/],
  ])('keeps the file, and names the cause, with %s', (_, modes, blocks, cause) => {
    const { folder, file } = sharedFile(modes);
    const command = ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, saver, file, '1', '100000'];
    expect(execFileSync('sh', command, { encoding: 'utf8' })).toMatch(cause);
    expect(readFileSync(file, 'utf8')).toBe(original);
    expect(readdirSync(folder)).toEqual(['main.c']);
  });
});

it.skipIf(!existsSync('/dev/full'))('keeps the file and the backup when the disk is full', async () => {
  const folder = temporaryFolder({ 'main.c': original });
  const { handlers, at, events, bytesOf, ...window } = await serviceOn(folder);
  const edits = { path: at('main.c'), text: 'mine', base: (await window.open('main.c')).disk.version };
  await handlers['document.backUp'](edits);

  const full = await open('/dev/full', 'w');
  onTestFinished(() => full.close());
  const writes = vi.spyOn(Object.getPrototypeOf(full), 'writeFile').mockImplementation(() => full.write('x'));
  onTestFinished(() => writes.mockRestore());
  expect(await handlers['document.save'](edits)).toEqual({
    kind: 'failed',
    cause: 'main.c was not saved: the disk is full.',
  });
  for (const text of ['mine 2', 'mine 3']) await handlers['document.backUp']({ ...edits, text });
  expect(events).toMatchObject([{ name: 'notice', message: expect.stringContaining('backed up: the disk is full') }]);
  expect(String(bytesOf('main.c'))).toBe(original);
  expect(readdirSync(folder)).toEqual(['main.c']);
  expect((await window.open('main.c')).unsaved?.text).toBe('mine');

  writes.mockRestore();
  expect(await handlers['document.save'](edits)).toMatchObject({ kind: 'saved' });
});
