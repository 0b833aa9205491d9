import path from 'node:path';
import { expect, it, vi } from 'vitest';
import { temporaryFolder } from '../../tests/support/folders';
import { RunnerThread } from './runner-thread';

const workerThat = (dies) => `
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', ({ id, method }) => {
    if (method === 'unload') { ${dies} }
    parentPort.postMessage({ kind: 'returned', id, value: 'alive' });
  });`;

it.each([
  ["throw new Error('out of luck')", 'out of luck'],
  ['process.exit(3)', 'it ended with status 3'],
  ['for (const kept = []; ; ) kept.push(Array(1000).fill({}))', 'it ran out of memory'],
])('reports a worker that does %s, and starts another for the next call', async (death, cause) => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const crashed = vi.fn();
  const file = path.join(temporaryFolder({ 'worker.cjs': workerThat(death) }), 'worker.cjs');
  const thread = new RunnerThread(file, { frame() {}, crashed }, 16);

  await expect(thread.call('unload')).rejects.toThrow(cause);
  await expect(thread.call('attach')).resolves.toBe('alive');
  await thread.close();
  await expect(thread.call('attach')).rejects.toThrow('closing');
  expect(crashed).toHaveBeenCalledExactlyOnceWith(cause);
});
