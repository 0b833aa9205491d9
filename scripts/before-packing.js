// npm's `prepare` script: the only one that it runs both for `npm pack` and for an install from a git URL.
import { copyDependencies, restoreGlobalFolder } from './global-folder.js';
import { occasionOf } from './occasion.js';
import { root } from './paths.js';
import { prepare } from './prepare.js';
import { script } from './run.js';

await script(async () => {
  const occasion = occasionOf(process.env, root);
  if (occasion === 'packing') await prepare();
  if (occasion === 'linking-a-clone') {
    const folder = restoreGlobalFolder(process.env.npm_config_global_prefix ?? '', root);
    await prepare();
    copyDependencies(folder, root);
  }
});
