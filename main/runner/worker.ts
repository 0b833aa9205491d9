import { parentPort } from 'node:worker_threads';
import { messageOf } from '../protocol/result';
import type { Call, FromWorker } from './messages';
import { Runner } from './runner';
import { tuneV8 } from './tune-v8';

tuneV8();
const port = parentPort!;
const send = (message: FromWorker) => port.postMessage(message);
const runner = new Runner((frame) => send({ kind: 'frame', frame }));

port.on('message', ({ id, method, args }: Call) => {
  try {
    send({ kind: 'returned', id, value: Reflect.apply(runner[method], runner, args) });
  } catch (error) {
    send({ kind: 'threw', id, message: messageOf(error) });
  }
});
