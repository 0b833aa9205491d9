import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';

/**
 * Loads the command line's other files with the bytecode that the build left beside each, which saves compiling them at
 * every start. V8 ignores a cache that another version of it made.
 */
export function useCodeCache(): void {
  const { extensions } = createRequire(__filename);
  const usual = extensions['.cjs'] ?? extensions['.js'];
  extensions['.cjs'] = (module, file) => {
    if (path.dirname(file) !== __dirname) return usual(module, file);
    const cachedData = existsSync(`${file}.cache`) ? readFileSync(`${file}.cache`) : undefined;
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, 'utf8')}\n})`;
    const load = new vm.Script(source, { filename: file, cachedData }).runInThisContext();
    load(module.exports, createRequire(file), module, file, __dirname);
  };
}
