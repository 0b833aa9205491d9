import { existsSync, readFileSync } from 'node:fs';
import { inRoot } from './paths.js';
import { ASIDE, run, StepError } from './run.js';

/** @param {string} file @returns {Record<string, { version?: string, optional?: boolean, dev?: boolean }>} */
export function packagesIn(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

/** npm lists what it has installed in a lock file of its own, which it writes last. */
function isInstalled() {
  const installed = packagesIn(inRoot('node_modules/.package-lock.json'));
  return Object.entries(packagesIn(inRoot('package-lock.json'))).every(
    ([folder, { version, optional }]) => folder === '' || optional || installed[folder]?.version === version,
  );
}

function checkNodeVersion() {
  const needed = JSON.parse(readFileSync(inRoot('package.json'), 'utf8')).engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    throw new StepError(`Node ${needed} or later is needed, and this is ${process.versions.node}`);
  }
}

export async function installIfNeeded() {
  checkNodeVersion();
  if (isInstalled()) return;
  console.error('Installing dependencies');
  // On Windows `npm` is a batch file, which takes a shell. Its JavaScript runs anywhere.
  const npmScript = process.env.npm_execpath ?? '';
  const npm = npmScript.endsWith('npm-cli.js') ? [process.execPath, npmScript] : ['npm'];
  const shell = npm.length === 1 && process.platform === 'win32';
  const args = ['ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund', '--loglevel=error'];
  // A global install, or `npm pack --dry-run`, hands its settings down to this one.
  const local = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false', '--json=false'];
  await run('npm ci', [...npm, ...args, ...local], { stdio: ASIDE, shell });
}
