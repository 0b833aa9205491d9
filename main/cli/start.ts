import { CommanderError } from 'commander';
import { messageOf } from '../protocol/result';
import { runCommandLine } from './commands';
import { ExitStatus } from './exit-status';
import { tell } from './messages';
import { outputEnding } from './run/ending';

function explain(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : ExitStatus.badInput;
  tell(...messageOf(error).split('\n'));
  return ExitStatus.badInput;
}

// A reader that has gone away is no reason for a stack trace. `run` learns of it from its own writes.
process.stdout
  .on('error', () => {})
  .once('error', (error) => {
    const ending = outputEnding(error);
    process.once('exit', (status) => {
      if (status === 0 && ending.reason === 'output-failed') process.exitCode = explain(new Error(ending.cause));
    });
  });
process.stderr.on('error', () => {});

void runCommandLine(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => (process.exitCode = explain(error)),
);
