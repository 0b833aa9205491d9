import type { GdbTarget } from './gdb-target';

const HELP = `Monitor commands:
  reset [halt|init|run]  reset the chip, and stay at its first instruction
  halt                   stop the core
  cycles                 show the cycles, instructions and time since power-on
  history                show how far back reverse execution can go
`;

/** Runs a `monitor` command, and gives what it prints. */
export function monitor(target: GdbTarget, command: string): string {
  const { processor } = target.machine;
  switch (command.trim().split(/\s+/).join(' ')) {
    case 'reset':
    case 'reset halt':
    case 'reset init':
    case 'reset run':
    case 'system_reset':
      target.input({ kind: 'reset' });
      return '';
    // GDB sends nothing while the core runs, and start-up scripts for OpenOCD ask for what is always so.
    case 'halt':
    case 'arm semihosting enable':
      return '';
    case 'cycles': {
      const { cycles, instructions } = processor.counters();
      return `${cycles} cycles, ${instructions} instructions, ${processor.clocks.seconds.toFixed(9)} s\n`;
    }
    case 'history': {
      if (!target.canRewind) return 'This run cannot go backwards\n';
      const { start, bytes, budgetBytes } = target.session.history;
      const [used, budget] = [bytes, budgetBytes].map((count) => Math.ceil(count / 2 ** 20));
      return `History begins at cycle ${start.cycles}, and takes ${used} of ${budget} MB\n`;
    }
    case '':
    case 'help':
      return HELP;
    default:
      return `There is no such command. ${HELP}`;
  }
}
