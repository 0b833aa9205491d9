import { runnerImport } from 'vite';
import { inRoot, root } from '../paths.js';

/** @param {string} file @returns {Promise<any>} */
const sourceOf = async (file) => (await runnerImport(inRoot(file), { root, logLevel: 'warn' })).module;

/** Replaces boards/loader/prebuilt.ts with the built-in descriptions, loaded now. @returns {import('vite').Plugin} */
export function prebuiltBoards() {
  return {
    name: 'prebuilt-boards',
    async load(id) {
      if (!id.endsWith('/boards/loader/prebuilt.ts')) return undefined;
      const { readBuiltIn } = await sourceOf('boards/loader/prebuilt.ts');
      const { BUILT_IN_FILES } = await sourceOf('boards/loader/built-in-files.ts');
      // A function each, so that V8 makes only the string that is asked for.
      const entries = [...BUILT_IN_FILES.keys()].map(
        (name) => `'${name}': () => ${JSON.stringify(JSON.stringify(readBuiltIn(name)))}`,
      );
      return `const texts = { ${entries.join()} }; export const readBuiltIn = (name) => JSON.parse(texts[name]());`;
    },
  };
}
