import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../../../tests/support/folders';
import { electronBinary } from './electron-binary';

const INSTALL = `
  fs.mkdirSync(__dirname + '/dist');
  fs.writeFileSync(__dirname + '/dist/app', '');
  fs.writeFileSync(__dirname + '/path.txt', 'app');`;

/** A search in a made-up `electron` package whose installer is `script`. */
function searchWith(script: string, patienceMs = 60_000) {
  const packageFolder = temporaryFolder({ 'install.js': `const fs = require('fs'), os = require('os'); ${script}` });
  return { packageFolder, patienceMs, onSlow: vi.fn() };
}

describe("Electron's binary", () => {
  it('is downloaded once', async () => {
    const search = searchWith(INSTALL); // a second run of it would fail in mkdir
    const binary = path.join(search.packageFolder, 'dist/app');
    expect([await electronBinary(search), await electronBinary(search)]).toEqual([binary, binary]);
  });

  it('is downloaded to the spare folder, by an installer that still finds its libraries', async () => {
    const packageFolder = temporaryFolder({
      'install.js': `const fs = require('library'); ${INSTALL}`,
      'node_modules/library/index.js': `module.exports = require('fs');`,
    });
    const search = { ...searchWith(''), packageFolder, spareFolder: path.join(temporaryFolder(), 'spare') };
    const binary = path.join(search.spareFolder, 'dist/app');
    expect([await electronBinary(search), await electronBinary(search)]).toEqual([binary, binary]);
    expect(readdirSync(packageFolder).sort()).toEqual(['install.js', 'node_modules']);
  });

  it('is not downloaded when the override names a folder without it', async () => {
    await expect(electronBinary({ ...searchWith(INSTALL), override: temporaryFolder() })).rejects.toThrow(
      'there is no',
    );
  });

  it('is given up when the download fails', async () => {
    await expect(electronBinary(searchWith('process.exit(1)'))).rejects.toThrow('download failed');
  });

  it('is given up when the download hangs', async () => {
    await expect(electronBinary(searchWith('setInterval(() => {}, 1000)', 200))).rejects.toThrow('download stalled');
  });

  it('is waited for while bytes keep coming', async () => {
    const slowly = `
      const timer = setInterval(() => fs.appendFileSync(os.tmpdir() + '/part', 'x'), 20);
      setTimeout(() => { clearInterval(timer); ${INSTALL} }, 4000);`;
    const search = searchWith(slowly, 3000);
    expect(await electronBinary(search)).toMatch(/app$/);
    expect(search.onSlow).toHaveBeenCalledOnce();
  });
});
