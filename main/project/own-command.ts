import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { BuildError } from './toolchain';

interface Options {
  isTrusted: boolean;
  onOutput(bytes: Uint8Array): void;
  signal?: AbortSignal;
}

const onWindows = process.platform === 'win32';
const GRACE_MS = 2000;

/** The one place where a user's text meets a shell. It gets no standard input, which is the firmware's. */
export function runOwnCommand(command: string, cwd: string, { isTrusted, onOutput, signal }: Options): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (cause: string) => reject(new BuildError(`the build command "${command}" ${cause}`));
    if (!isTrusted) return fail('runs only in a folder that you trust');
    signal?.throwIfAborted();
    // A process group of its own can be ended whole, but no longer hears a terminal's Ctrl-C.
    const detached = signal !== undefined && !onWindows;
    const child = spawn(command, { cwd, shell: true, detached, windowsHide: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const cancel = () => {
      endWithChildren(child);
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', cancel);
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (bytes) => signal?.aborted || onOutput(bytes));
    child.on('error', (error) => fail(`could not start: ${error.message}`));
    child.on('close', (status, endedBy) => {
      signal?.removeEventListener('abort', cancel);
      if (status === 0) resolve();
      else fail(endedBy ? `was ended by ${endedBy}` : `failed with status ${status}`);
    });
  });
}

/** Asks first, since Make then deletes a target that is half made. */
function endWithChildren(child: ChildProcess): void {
  const { pid } = child;
  if (pid === undefined) return;
  if (onWindows) return void execFile('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true }, () => {});
  const send = (signal: NodeJS.Signals) => {
    try {
      process.kill(-pid, signal);
    } catch {
      // All of them have ended already.
    }
  };
  send('SIGTERM');
  const insist = setTimeout(send, GRACE_MS, 'SIGKILL').unref();
  child.on('close', () => clearTimeout(insist));
}
