// Runs an example, and keeps the bytecode that it needed for main/cli/code-cache.ts.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import v8 from 'node:v8';
import vm from 'node:vm';
import { inRoot } from '../paths.js';

/** @type {Map<string, vm.Script>} */
const scripts = new Map();
vm.Script = class extends vm.Script {
  /** @param {string} source @param {vm.ScriptOptions} options */
  constructor(source, { filename = '' }) {
    super(source, { filename });
    scripts.set(filename, this);
  }
};
// A cache holds only for the flags that V8 had when it was made.
v8.setFlagsFromString = () => {};
process.stdout.write = process.stderr.write = () => true;

process.on('exit', () => {
  for (const [file, script] of scripts) writeFileSync(`${file}.cache`, script.createCachedData());
  writeFileSync(inRoot('out/cli/.cached'), '');
});
process.argv.splice(2, Infinity, 'run', inRoot('out/examples/hello.elf'));
createRequire(import.meta.url)(inRoot('out/cli/tailchain.cjs'));
