import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';

export interface ElectronSearch {
  /** The folder of the `electron` npm package. */
  packageFolder: string;
  /** Where to download to, if that folder cannot be written. */
  spareFolder?: string;
  /** The value of ELECTRON_OVERRIDE_DIST_PATH. */
  override?: string;
  /** A download that brings no byte for this long is given up. */
  patienceMs: number;
  /** Called once, if a download is long enough for someone to wonder. */
  onSlow(): void;
}

const POLLS_IN_PATIENCE = 10;
const PROGRAMS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

/**
 * The path of Electron's binary, downloaded if need be. Throws the reason if it cannot be had.
 * The package would do this on import, but with no time limit and with a stack trace.
 */
export async function electronBinary(search: ElectronSearch): Promise<string> {
  const { packageFolder, override, spareFolder = packageFolder } = search;
  const locate = (home: string) => {
    const record = path.join(home, 'path.txt');
    const program = existsSync(record) ? readFileSync(record, 'utf8') : (PROGRAMS[process.platform] ?? 'electron');
    return path.join(override || path.join(home, 'dist'), program);
  };
  const home = override || existsSync(locate(packageFolder)) ? packageFolder : spareFolder;
  if (!override && !existsSync(locate(home))) await download(search, home);
  if (!existsSync(locate(home))) throw new Error(`there is no ${locate(home)}`);
  return locate(home);
}

/** The installer unpacks beside itself. Returns what the copy needs in its environment, to find its libraries. */
function copyInstaller(packageFolder: string, to: string): NodeJS.ProcessEnv {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(packageFolder).filter((each) => /\.js(on)?$/.test(each))) {
    writeFileSync(path.join(to, name), readFileSync(path.join(packageFolder, name))); // without its read-only mode
  }
  const libraries = createRequire(path.join(packageFolder, 'install.js')).resolve.paths('any') ?? [];
  return { NODE_PATH: libraries.join(path.delimiter) };
}

async function download({ packageFolder, patienceMs, onSlow }: ElectronSearch, home: string): Promise<void> {
  const lookup = home === packageFolder ? {} : copyInstaller(packageFolder, home);
  // The installer reports no progress, but it shows in the size of its temporary folder and then of the result.
  const scratch = mkdtempSync(path.join(tmpdir(), 'tailchain-electron-'));
  const progress = () => bytesIn(scratch) + bytesIn(path.join(home, 'dist'));
  const env = { ...process.env, ...lookup, TMPDIR: scratch, TEMP: scratch, TMP: scratch };
  const installer = spawn(process.execPath, [path.join(home, 'install.js')], { env, stdio: 'ignore' });

  const sizes: number[] = [];
  const watch = setInterval(() => {
    if (sizes.push(progress()) === 1) onSlow();
    const recent = sizes.slice(-POLLS_IN_PATIENCE);
    if (recent.length === POLLS_IN_PATIENCE && new Set(recent).size === 1) installer.kill('SIGKILL');
  }, patienceMs / POLLS_IN_PATIENCE);

  const status = await new Promise((resolve) => installer.on('error', resolve).on('close', resolve));
  clearInterval(watch);
  rmSync(scratch, { recursive: true, force: true });
  if (status !== 0) throw new Error(installer.killed ? 'its download stalled' : 'its download failed');
}

function bytesIn(entry: string): number {
  try {
    const facts = statSync(entry);
    if (!facts.isDirectory()) return facts.size;
    return readdirSync(entry).reduce((sum, name) => sum + bytesIn(path.join(entry, name)), 0);
  } catch {
    return 0; // not there yet, or just moved
  }
}
