import type { Machine } from '../../../boards';
import { VcdRecording } from '../../../boards/analyser/vcd';
import type { OutputFiles } from './output-file';

export function openVcdFile(outputs: OutputFiles, file: string, machine: Machine): { catchUp(): void; close(): void } {
  const output = outputs.open(file, 'pins');
  const recording = new VcdRecording(machine, output.write);
  return {
    catchUp: () => recording.catchUp(),
    close() {
      recording.finish();
      output.close();
    },
  };
}
