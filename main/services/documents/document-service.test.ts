import { chmodSync, lstatSync, readdirSync, rmSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { serviceOn } from './testing/service';
import { maxTextBytes } from './text-file';

const serviceWith = (files: Record<string, string | Uint8Array>) => serviceOn(temporaryFolder(files));
const patiently = { timeout: 60_000 };

describe('saving', () => {
  it.each([
    ['UTF-8', (text: string) => Buffer.from(text)],
    ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['an 8-bit code page', (text: string) => Buffer.from(text, 'latin1')],
  ])('keeps %s, and CRLF', async (_, encode) => {
    const { edit, bytesOf } = await serviceWith({ 'a.c': encode('// 5 µs \x81\r\nint a;\r\n') });
    await edit('a.c', (text) => text.replace('int a;\n', 'int a;\n// 9 °C\n'));
    expect(bytesOf('a.c')).toEqual(encode('// 5 µs \x81\r\nint a;\r\n// 9 °C\r\n'));
  });

  it('keeps mixed line ends on the lines that were not touched', async () => {
    const { edit, bytesOf } = await serviceWith({ 'a.c': 'a\r\nb\n}\r\nc\r}\nd\r\ne\r\nf' });
    await edit('a.c', () => 'new\n}\na\nb\n}\nc\n}\ne\nF');
    expect(String(bytesOf('a.c'))).toBe('new\r\n}\r\na\r\nb\n}\r\nc\r}\ne\r\nF');
  });

  it('names a character that the encoding lacks, and changes to UTF-8 only when asked', async () => {
    const before = Buffer.from('// µ\r\n', 'latin1');
    const { edit, bytesOf } = await serviceWith({ 'a.c': before });
    expect(await edit('a.c', (text) => `${text}// 10 kΩ`)).toEqual({
      kind: 'unencodable',
      cause: 'a.c was not saved: its encoding, Windows-1252, has no "Ω" (U+03A9, on line 2).',
    });
    expect(bytesOf('a.c')).toEqual(before);
    await edit('a.c', (text) => `${text}// 10 kΩ`, true);
    expect(String(bytesOf('a.c'))).toBe('// µ\r\n// 10 kΩ');
  });

  it.skipIf(process.platform === 'win32')('keeps the mode, and a link even to a deleted file', async () => {
    const { edit, bytesOf, at } = await serviceWith({ 'real/a.sh': 'old' });
    chmodSync(at('real/a.sh'), 0o762);
    symlinkSync('real/a.sh', at('link.sh'));
    await edit('link.sh', () => 'new');
    expect([String(bytesOf('real/a.sh')), statSync(at('real/a.sh')).mode & 0o777]).toEqual(['new', 0o762]);
    rmSync(at('real/a.sh'));
    await edit('link.sh', () => 'again');
    expect([String(bytesOf('real/a.sh')), lstatSync(at('link.sh')).isSymbolicLink()]).toEqual(['again', true]);
  });
});

it('says why a file cannot be shown', async () => {
  const { open, at } = await serviceWith({ 'a.elf': Buffer.from('\x7fELF\x01\x01\0\0\0'), 'big.log': '', 'src/a': '' });
  truncateSync(at('big.log'), maxTextBytes + 1);
  expect((await open('a.elf')).disk).toMatchObject({ cause: expect.stringMatching(/^a.elf is a binary file/) });
  expect((await open('big.log')).disk).toMatchObject({ cause: expect.stringMatching(/^big.log is over 16 MB/) });
  expect((await open('src')).disk).toMatchObject({ cause: 'src is a folder.' });
  expect((await open('none.c')).disk.kind).toBe('missing');
});

it('reaches only what was opened, and writes only what may be written', async () => {
  const outer = temporaryFolder({ 'project/a.c': '', 'other.c': 'other', 'sdk/b.c': 'sdk' });
  const { open, edit, handlers, access, at, bytesOf } = await serviceOn(path.join(outer, 'project'));
  const edits = { path: at('../other.c'), text: '', base: '' };
  await expect(open('../other.c')).rejects.toThrow('not among the files');
  await expect(handlers['document.backUp'](edits)).rejects.toThrow('not among the files');
  expect(await handlers['document.save'](edits)).toMatchObject({ kind: 'failed' });

  await access.grant(at('../sdk'), 'read');
  expect((await open('../sdk/b.c')).readOnly).toBe(true);
  expect(await edit('../sdk/b.c', () => '')).toMatchObject({ kind: 'failed' });
  expect(String(bytesOf('../sdk/b.c'))).toBe('sdk');
});

describe('a change on disk', () => {
  it('is announced, and is not overwritten until its version is named', async () => {
    const { open, handlers, events, at, bytesOf } = await serviceWith({ 'a.c': 'one' });
    const save = async (base: string) => handlers['document.save']({ path: at('a.c'), text: 'mine', base });
    const first = (await open('a.c')).disk;
    writeFileSync(at('a.c'), 'two');
    await expect.poll(() => events, patiently).toMatchObject([{ path: at('a.c'), disk: { text: 'two' } }]);

    writeFileSync(at('a.c'), 'six');
    expect(await save(first.version)).toMatchObject({ kind: 'conflict', disk: { text: 'six' } });
    expect(String(bytesOf('a.c'))).toBe('six');
    expect(await save((await open('a.c')).disk.version)).toMatchObject({ kind: 'saved' });
  });

  it('includes the deletion of its folder, after which the file can be saved as it was', async () => {
    const { open, handlers, events, at, bytesOf } = await serviceWith({ 'src/a.c': '\ufeffone\r\n' });
    const save = async (base: string) => handlers['document.save']({ path: at('src/a.c'), text: 'mine\n', base });
    const { disk } = await open('src/a.c');
    rmSync(at('src'), { recursive: true });
    await expect.poll(() => events, patiently).toMatchObject([{ disk: { kind: 'missing', version: 'missing' } }]);
    expect(await save(disk.version)).toMatchObject({ kind: 'conflict' });
    await save('missing');
    expect(String(bytesOf('src/a.c'))).toBe('\ufeffmine\r\n');
  });
});

it('gives unsaved edits back after a restart, until they are saved', async () => {
  const folder = temporaryFolder({ 'a.c': 'one' });
  const first = await serviceOn(folder);
  const edits = { path: first.at('a.c'), text: 'mine', base: (await first.open('a.c')).disk.version };
  void first.handlers['document.backUp'](edits);
  await first.service.close();
  writeFileSync(path.join(first.data, 'unsaved/damaged.json'), '{"format": 1, "pa');

  const stranger = await serviceOn(temporaryFolder(), first.data);
  expect(await stranger.handlers['document.recall']({ paths: [edits.path] })).toEqual({ reachable: [], backedUp: [] });
  const { handlers, open } = await serviceOn(folder, first.data);
  expect((await handlers['document.recall']({ paths: [] })).backedUp).toEqual([edits.path]);
  expect(await open('a.c')).toMatchObject({ disk: { text: 'one' }, unsaved: { text: 'mine', base: edits.base } });
  await handlers['document.save'](edits);
  expect(readdirSync(path.join(first.data, 'unsaved'))).toEqual(['damaged.json']);
});
