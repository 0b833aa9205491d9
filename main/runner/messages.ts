import type { Frame } from '../protocol/frame';

export type Method = 'load' | 'unload' | 'attach' | 'requestFrame' | 'handle';

export interface Call {
  id: number;
  method: Method;
  args: unknown[];
}

export type FromWorker =
  | { kind: 'returned'; id: number; value: unknown }
  | { kind: 'threw'; id: number; message: string }
  | { kind: 'frame'; frame: Frame };
