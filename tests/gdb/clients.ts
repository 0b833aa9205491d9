import { startCli } from '../support/cli';
import { runProcess } from '../support/process';
import { toolPath } from '../support/tools';

/** `tailchain run --gdb` on a free port. */
export async function serve(elf: string, ...options: string[]) {
  const started = startCli(['run', elf, '--gdb', '0', ...options]);
  const [, port] = await started.waitFor('stderr', /waiting for GDB on 127\.0\.0\.1:(\d+)/);
  return { ...started, port: Number(port) };
}

export function gdbArguments(elf: string, port: number, commands: readonly string[]): string[] {
  const all = ['set confirm off', `target extended-remote 127.0.0.1:${port}`, ...commands];
  return ['-nx', '-batch', elf, ...all.flatMap((command) => ['-ex', command])];
}

/** What GDB prints for these commands, errors included. */
export async function runGdb(elf: string, port: number, commands: readonly string[]): Promise<string> {
  const { stdout, stderr } = await runProcess(toolPath('gdb'), gdbArguments(elf, port, commands));
  return stdout + stderr;
}
