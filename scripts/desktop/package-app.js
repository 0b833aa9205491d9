import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from 'electron-builder';
import { StepError } from '../run.js';
import { readJson } from '../shipped.js';
import { configuration } from './configuration.js';

/**
 * @param {string} output
 * @param {boolean} installer Whether to make one, as well as the unpacked app.
 */
export async function packageDesktopApp(output, installer) {
  // The packager refuses an app that depends on Electron, as the npm package must. So it gets a manifest of its own.
  const projectDir = mkdtempSync(path.join(tmpdir(), 'tailchain-desktop-'));
  const { name, productName, version, description, license, author, main } = readJson('package.json');
  const manifest = { name, productName, version, description, license, author, main, desktopName: `${name}.desktop` };
  writeFileSync(path.join(projectDir, 'package.json'), JSON.stringify(manifest, null, 2));
  try {
    await build({ projectDir, config: configuration(output), dir: !installer, publish: 'never' });
  } catch (error) {
    throw new StepError(`Packaging failed: ${error instanceof Error ? error.message : error}`);
  } finally {
    rmSync(projectDir, { recursive: true, force: true });
  }
}
