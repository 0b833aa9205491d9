// To build a git package, npm runs a second install in a passing clone. That inherits --global, so it sets aside the
// folder that the first install is filling, and puts there a link to the clone, which is about to be deleted.
import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { packagesIn } from './install.js';
import { StepError } from './run.js';

/**
 * Puts the package's global folder back in place of the link to `clone`, and returns it.
 * @param {string} prefix
 * @param {string} clone
 */
export function restoreGlobalFolder(prefix, clone) {
  const modules = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const folder = path.join(modules, 'tailchain');
  if (!existsSync(folder) || realpathSync.native(folder) !== realpathSync.native(clone)) {
    throw new StepError(
      'This npm cannot install from git with --global. Run "npm pack URL", then "npm install --global" on its file.',
    );
  }
  const setAside = readdirSync(modules).find((name) => /^\.tailchain-\w{8}$/.test(name));
  unlinkSync(folder);
  if (setAside === undefined) mkdirSync(folder);
  else renameSync(path.join(modules, setAside), folder);
  return folder;
}

/**
 * Whatever the first install unpacked while the link was there is lost, so its dependencies give way to the clone's.
 * @param {string} folder
 * @param {string} clone
 */
export function copyDependencies(folder, clone) {
  rmSync(path.join(folder, 'node_modules'), { recursive: true, force: true });
  const installed = packagesIn(path.join(clone, 'node_modules/.package-lock.json'));
  for (const [name, { dev }] of Object.entries(installed)) {
    if (!dev) cpSync(path.join(clone, name), path.join(folder, name), { recursive: true, verbatimSymlinks: true });
  }
}
