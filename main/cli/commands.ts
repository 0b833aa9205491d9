import { Command, Option } from 'commander';
import { description, version } from '../../package.json';
import { parseCycles, parseLoadAddress, parsePort, parseSeconds } from './quantities';
import type { RunOptions } from './run/run-command';

const RUN_NOTES = `
Standard output is the firmware's alone, and standard input feeds its console.

Exit status:
  the firmware's own, through semihosting, or
  1    an expectation of the scenario failed
  2    bad usage, a bad file or a failed build
  124  a limit was reached
  125  lockup, or a sleep that nothing can end when there is no limit`;

/** Returns the exit status. Each command is loaded only when it is called, to keep start-up short. */
export async function runCommandLine(args: string[]): Promise<number> {
  let status = 0;
  const program = new Command('tailchain')
    .description(description)
    .version(version)
    .usage('[PATH] [--browser]\n       tailchain COMMAND [options]')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'tailchain:')) })
    .argument('[PATH]', 'a project, firmware or a board file to open in the app (default: what was open last)')
    .option('--browser', 'serve the window to a browser on this computer, without Electron')
    .action(async (file: string | undefined, options: { browser?: boolean }) => {
      status = await (await import('./open/open-command')).openCommand(file, options);
    });

  program
    .command('run')
    .description('run firmware with no window')
    .argument(
      '<TARGET...>',
      "firmware files (ELF, HEX, S-record, UF2, raw, raw@ADDRESS), or a project's folder, which is built first",
    )
    .option('--board <NAME|FILE>', "a built-in board or a board file (default: the project's, or one that fits)")
    .option('--address <ADDRESS>', 'where a raw image goes (default: the start of flash)', parseLoadAddress)
    .addOption(new Option('--engine <ENGINE>', 'how to execute').choices(['jit', 'interpreter']).default('jit'))
    .option('--max-cycles <N>', 'stop after this many cycles', parseCycles)
    .option('--max-time <TIME>', 'stop after this much simulated time, such as 250ms', parseSeconds)
    .option('--realtime', "keep pace with the board's clock (default: flat out)")
    .option('--files <FOLDER>', 'let semihosting read and write the files in this folder (default: none)')
    .option('--report <FILE>', 'write the outcome, and cycle counts by function and exception, as JSON')
    .option('--profile <FILE>', 'write an exact profile for speedscope')
    .option('--vcd <FILE>', 'write every edge of every pin as a value change dump')
    .option('--swo <FILE>', 'write the bytes that the trace port sends')
    .option('--itm', 'enable the ITM and SWO before the firmware starts, as a debug probe would')
    .option('--gdb <PORT>', 'serve GDB on 127.0.0.1, and wait for it at the first instruction', parsePort)
    .option('--jtag <PORT>', "serve the debug port on 127.0.0.1, for OpenOCD's remote_bitbang", parsePort)
    .option('--scenario <FILE>', 'play the inputs and check the expectations of a YAML file')
    .option('--junit <FILE>', "write the scenario's results as JUnit XML")
    .addHelpText('after', RUN_NOTES)
    .action(async (targets: string[], options: RunOptions) => {
      status = await (await import('./run/run-command')).runCommand(targets, options);
    });

  program
    .command('build')
    .description('build a project, and show its use of flash and RAM')
    .argument('[FOLDER]', 'the folder that holds tailchain.yaml', '.')
    .action(async (folder: string) => (await import('./build-command')).buildCommand(folder));

  program
    .command('new')
    .description('start a project; nothing is overwritten')
    .argument('<FOLDER>', 'where to put it')
    .option('--example <NAME>', 'start from an example, such as blinky (default: a plain template)')
    .option('--board <NAME|FILE>', "a built-in board or a board file (default: the example's, or sandbox)")
    .action(async (folder: string, options: { example?: string; board?: string }) =>
      (await import('./new-command')).newCommand(folder, options),
    );

  program
    .command('boards')
    .description('list the built-in boards')
    .action(async () => (await import('./boards-command')).boardsCommand());

  await program.helpCommand(true).parseAsync(args, { from: 'user' });
  return status;
}
