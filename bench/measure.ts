import { runProcess } from '../tests/support/process';

export interface Measurement {
  /** Of the whole process, all threads, user and system. */
  cpuSeconds: number;
  elapsedSeconds: number;
  output: string;
}

const LIMIT_REACHED = 124;
const LONGEST_RUN_MS = 600_000;

async function measureOnce(command: readonly string[]): Promise<Measurement> {
  // Node cannot tell a child's CPU time, but the shell can.
  const timed = ['-c', 'TIMEFORMAT="%R %U %S"; time "$@"', 'bash', ...command];
  const { status, stdout, stderr } = await runProcess('bash', timed, {
    // Node reads that file of certificates at every start, which would flatter the ratio against `node -e 0`.
    env: { LC_ALL: 'C', NODE_EXTRA_CA_CERTS: undefined },
    timeoutMs: LONGEST_RUN_MS,
  });
  if (status !== 0 && status !== LIMIT_REACHED)
    throw new Error(`${command.join(' ')} ended with status ${status}:\n${stderr}`);
  const [elapsedSeconds, user, system] = stderr.trim().split(/\s/).slice(-3).map(Number);
  return { cpuSeconds: user + system, elapsedSeconds, output: stdout };
}

/** Runs the commands in turn, several times over, so that a noisy moment hits them alike. Gives each one's median. */
export async function measureTogether(commands: readonly (readonly string[])[], rounds = 3): Promise<Measurement[]> {
  const runs = commands.map((): Measurement[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) runs[index].push(await measureOnce(command));
  }
  return runs.map((each) => each.sort((a, b) => a.cpuSeconds - b.cpuSeconds)[rounds >> 1]);
}
