// npm run dist [-- --installer] [-- --to FOLDER]: the desktop app for this system.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { inRoot } from './paths.js';
import { prepare } from './prepare.js';
import { script, StepError } from './run.js';

function readOptions() {
  try {
    return parseArgs({ options: { installer: { type: 'boolean' }, to: { type: 'string' } } }).values;
  } catch (error) {
    throw new StepError(
      `${error instanceof Error ? error.message : error}. The options are --installer and --to FOLDER`,
    );
  }
}

await script(async () => {
  const { installer = false, to = inRoot('dist') } = readOptions();
  await prepare();
  // Only now is the packager sure to be installed.
  const { packageDesktopApp } = await import('./desktop/package-app.js');
  await packageDesktopApp(path.resolve(process.env.INIT_CWD ?? '.', to), installer);
});
