/** A process that saves a file over and over, as `saver.cjs FILE TIMES LETTERS`, and prints how the last save went. */
import { messageOf } from '../../../protocol/result';
import { plainFormat, readText, writeText } from '../text-file';

const nobody = 65534;

async function save(file: string, times: number, length: number): Promise<string> {
  // Permissions do not bind root.
  if (process.getuid?.() === 0) process.setuid?.(nobody);
  for (let time = 0; time < times; time++) {
    const text = 'ab'[time % 2].repeat(length);
    await writeText(file, { text, base: (await readText(file)).version }, plainFormat);
  }
  return 'saved';
}

const [file, times, length] = process.argv.slice(2);
void save(file, Number(times), Number(length)).catch(messageOf).then(console.log);
