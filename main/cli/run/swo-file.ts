import type { Machine } from '../../../boards';
import { tell } from '../messages';
import type { OutputFiles } from './output-file';

export function openSwoFile(
  outputs: OutputFiles,
  file: string,
  { board, processor }: Machine,
): { catchUp(): void; close(): void } {
  const { trace } = processor.core;
  if (!trace.port)
    throw new Error(`--swo needs a trace port, but the core of ${board.name} is configured without trace`);
  const output = outputs.open(file, 'trace');
  let pending: number[] = [];
  let isEmpty = true;
  trace.port.byteListeners.add((byte) => pending.push(byte));
  const catchUp = () => {
    if (pending.length === 0) return;
    output.write(Uint8Array.from(pending));
    pending = [];
    isEmpty = false;
  };
  return {
    catchUp,
    close() {
      trace.drain();
      catchUp();
      output.close();
      if (isEmpty) tell(`${file} is empty, since the trace port sent nothing`);
    },
  };
}
