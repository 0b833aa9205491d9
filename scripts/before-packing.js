// npm's `prepare` script: the only one that it runs both for `npm pack` and for an install from a git URL.
import { occasionOf } from './occasion.js';
import { root } from './paths.js';
import { prepare } from './prepare.js';
import { script, StepError } from './run.js';

await script(async () => {
  const occasion = occasionOf(process.env, root);
  if (occasion === 'packing') await prepare();
  if (occasion === 'linking-a-clone') {
    throw new StepError(
      'npm cannot install a package that needs building from git with --global: it would leave a broken link. ' +
        'Run "npm pack URL", then "npm install --global" on the file that it makes.',
    );
  }
});
