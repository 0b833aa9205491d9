import { homedir } from 'node:os';
import path from 'node:path';

/** The same for the desktop app and the browser, so that both remember the same things. */
export function dataFolder({ env, platform } = process): string {
  if (env.TAILCHAIN_DATA) return path.resolve(env.TAILCHAIN_DATA);
  if (platform === 'win32') return path.join(env.APPDATA ?? path.join(homedir(), 'AppData', 'Roaming'), 'Tailchain');
  if (platform === 'darwin') return path.join(homedir(), 'Library', 'Application Support', 'Tailchain');
  return path.join(env.XDG_CONFIG_HOME || path.join(homedir(), '.config'), 'Tailchain');
}

/** Where new projects go by default. Whoever moves the data folder wants the home folder left alone. */
export function projectsFolder({ env } = process): string {
  return env.TAILCHAIN_DATA ? path.resolve(env.TAILCHAIN_DATA, 'projects') : path.join(homedir(), 'Tailchain');
}
