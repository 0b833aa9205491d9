import { readdirSync, readFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { platform } from 'node:os';
import path from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { replaceFile } from './replace-file';

vi.mock('node:fs/promises', { spy: true });
vi.mock('node:os', { spy: true });

describe('a file that another program holds open', () => {
  const refusal = Object.assign(new Error('EPERM'), { code: 'EPERM' });
  const folderContent = () => readdirSync(folder).map((name) => readFileSync(path.join(folder, name), 'utf8'));
  let folder: string;
  let file: string;

  beforeEach(() => {
    folder = temporaryFolder({ 'main.c': 'old' });
    file = path.join(folder, 'main.c');
    vi.mocked(platform).mockReturnValue('win32');
    vi.mocked(rename).mockReset().mockRejectedValueOnce(refusal).mockRejectedValueOnce(refusal);
  });

  it('is replaced on Windows once it is let go', async () => {
    expect(await replaceFile(file, 'new')).toBe(true);
    expect(folderContent()).toEqual(['new']);
  });

  it('is left alone if it changes meanwhile', async () => {
    const stillWanted = vi.fn(async () => false).mockResolvedValueOnce(true);
    expect(await replaceFile(file, 'new', stillWanted)).toBe(false);
    expect(folderContent()).toEqual(['old']);
  });

  it('is given up on in the end, with the cause', async () => {
    vi.mocked(rename).mockRejectedValue(refusal);
    await expect(replaceFile(file, 'new')).rejects.toThrow('another program is using it');
    expect(folderContent()).toEqual(['old']);
  });

  it('is not waited for elsewhere, where the refusal is one of permission', async () => {
    vi.mocked(platform).mockReturnValue('linux');
    await expect(replaceFile(file, 'new')).rejects.toThrow('you may not write in the folder');
  });
});
