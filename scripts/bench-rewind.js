// node scripts/bench-rewind.js [FILE.elf ...]
import { callSource } from './build/source.js';
import { script } from './run.js';

await script(() => callSource('bench/rewind.ts', 'rewind', process.argv.slice(2)));
