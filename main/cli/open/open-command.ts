import { constants, existsSync } from 'node:fs';
import { access } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf } from '../../protocol/result';
import { placeOf } from '../../services/firmware-files';
import { dataFolder } from '../../services/data-folder';
import type * as Web from '../../web/main';
import { statusForSignal } from '../exit-status';
import { packageRoot } from '../installation';
import { Interruption } from '../interruption';
import { tell } from '../messages';
import { runDesktopApp } from './desktop-app';
import { electronBinary } from './electron-binary';

const DOWNLOAD_PATIENCE_MS = 20_000;

const load = createRequire(path.join(packageRoot, 'package.json'));

export async function openCommand(file: string | undefined, { browser }: { browser?: boolean }): Promise<number> {
  if (file !== undefined && !existsSync(placeOf(file).path))
    throw new Error(`there is no file or command "${file}"; see tailchain --help`);
  const open = file && path.resolve(file);
  if (browser) return serve(open, 'serving the window to your browser');
  try {
    return await runDesktopApp(await findElectron(), packageRoot, open);
  } catch (error) {
    return serve(open, `Electron is not available (${messageOf(error)}), so the window is served to your browser`);
  }
}

async function findElectron(): Promise<string> {
  const packageFolder = path.dirname(load.resolve('electron/package.json'));
  const { version } = load('electron/package.json') as { version: string };
  const inDataFolder = () => path.join(dataFolder(), `electron-${version}`);
  return electronBinary({
    packageFolder,
    spareFolder: await access(packageFolder, constants.W_OK).then(() => undefined, inDataFolder),
    override: process.env.ELECTRON_OVERRIDE_DIST_PATH,
    patienceMs: DOWNLOAD_PATIENCE_MS,
    onSlow: () => tell('downloading Electron, this once; --browser does without it'),
  });
}

async function serve(open: string | undefined, why: string): Promise<number> {
  tell(`${why}. Open this address, and press Ctrl-C here to stop.`);
  const interruption = new Interruption();
  const { serveWindow } = load('./out/main/web.cjs') as typeof Web;
  const server = await serveWindow({ open });
  process.stdout.write(`${server.url}\n`);
  await interruption.or();
  await server.close();
  return statusForSignal(interruption.signal ?? 'SIGINT');
}
