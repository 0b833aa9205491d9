import type { OutputFile } from './output-file';

export function writeJson(output: OutputFile | undefined, content: () => object, indent = 0): void {
  output?.write(`${JSON.stringify(content(), null, indent)}\n`);
  output?.close();
}
