import { build, normalizePath } from 'vite';
import { inRoot, root } from '../paths.js';
import { BUNDLE_LIST } from '../shipped.js';
import { COMMON_JS } from './common-js.js';
import { prebuiltBoards } from './prebuilt-boards.js';

const PURE_FOLDERS = ['boards', 'emulator'].map((folder) => `${normalizePath(inRoot(folder))}/`);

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
        // Otherwise a file that takes one name from an index would load all that the index names.
        treeshake: { moduleSideEffects: (id) => !PURE_FOLDERS.some((folder) => normalizePath(id).startsWith(folder)) },
        output: { ...COMMON_JS, comments: { legal: true, annotation: false, jsdoc: false } },
      },
    },
  });
}
