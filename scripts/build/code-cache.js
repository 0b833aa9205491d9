// Runs some examples, and keeps the bytecode that they needed for main/cli/code-cache.ts.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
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

const require = createRequire(import.meta.url);
// Between them they use the translator, the FPU, interrupts and an STM32.
for (const example of ['hello', 'welcome', 'spirit-level']) {
  process.argv.splice(2, Infinity, 'run', inRoot(`out/examples/${example}.elf`), '--max-cycles', '2000000');
  // The first run goes through the front door, and the others load the file that reads the arguments again.
  const start = Object.keys(require.cache).find((file) => path.basename(file).startsWith('start-'));
  if (start !== undefined) delete require.cache[start];
  require(start ?? inRoot('out/cli/tailchain.cjs'));
  await once(process, 'beforeExit');
}
for (const [file, script] of scripts) writeFileSync(`${file}.cache`, script.createCachedData());
writeFileSync(inRoot('out/cli/.cached'), '');
process.exitCode = 0;
