// npm run bench [-- WORKLOAD|FILE.elf|overheads|window|electron ...]
import { callSource } from './build/source.js';
import { prepare } from './prepare.js';
import { script } from './run.js';

await script(async () => {
  await prepare(['code-cache', 'app']);
  await callSource('bench/bench.ts', 'bench', process.argv.slice(2));
});
