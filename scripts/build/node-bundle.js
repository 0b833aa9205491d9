import { build } from 'vite';
import { root } from '../paths.js';
import { BUNDLE_LIST } from '../shipped.js';
import { COMMON_JS } from './common-js.js';
import { prebuiltBoards } from './prebuilt-boards.js';

/**
 * Libraries are bundled, as CommonJS, because Node starts sooner on a few such files than on many modules.
 * @param {string} outDir
 * @param {Record<string, string>} input
 */
export async function bundleForNode(outDir, input) {
  await build({
    root,
    configFile: false,
    logLevel: 'warn',
    plugins: [prebuiltBoards()],
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20',
      outDir,
      license: { fileName: BUNDLE_LIST },
      rolldownOptions: {
        checks: { bundlerTimings: false },
        input,
        output: COMMON_JS,
      },
    },
  });
}
