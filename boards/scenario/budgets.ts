import type { Spread } from '../../emulator/profile/activity';
import { FunctionMap } from '../../emulator/profile/functions';
import { Exception, FIRST_IRQ } from '../../emulator/system/exception-numbers';
import { type Condition, noSuch, problemWith, type Subject } from './condition';
import type { ExpectationOf } from './schema';
import { symbolNamed } from './symbol-named';

interface Budget {
  worst?: number;
  mean?: number;
}

interface Measure {
  /** Such as `fir to take`, and `call`. */
  subject: string;
  sample: string;
  /** How many samples it takes to pass. */
  needed: number;
  read(): { count: number; spread: Spread | undefined };
}

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

function budgetCondition({ worst, mean }: Budget, { subject, sample, needed, read }: Measure): Condition {
  if ((worst ?? mean) === undefined) throw problemWith('worst', 'give a budget in cycles, with worst or mean');
  const limits = [
    ...(worst === undefined ? [] : [`${counted(worst, 'cycle')} at worst`]),
    ...(mean === undefined ? [] : [`${counted(mean, 'cycle')} on average`]),
  ];
  return {
    wanted: `${subject} no more than ${limits.join(' and ')}, over ${counted(needed, sample)} or more`,
    look() {
      const { count, spread } = read();
      if (spread !== undefined && spread.max > (worst ?? Infinity)) return 'failed';
      if (spread === undefined || count < needed) return 'waiting';
      return spread.mean > (mean ?? Infinity) ? 'failed' : 'met';
    },
    seen() {
      const { count, spread } = read();
      if (spread === undefined) return `no ${sample}`;
      return `${spread.max} at worst and ${Number(spread.mean.toFixed(2))} on average, over ${counted(count, sample)}`;
    },
  };
}

/** Turns the profiler on, if it is not on already. */
export function functionBudget(expectation: ExpectationOf<'function'>, { machine, firmware }: Subject): Condition {
  const { function: name, calls } = expectation;
  const { processor } = machine;
  const functions = processor.core.profiler?.functions ?? new FunctionMap(firmware.symbols);
  const code = firmware.symbols.all.filter(({ address }) => functions.at(address).address === address);
  const symbol = symbolNamed('function', name, code, ' (an inlined function has no symbol)');
  if (processor.core.profiler === undefined) processor.setProfiling(functions);
  const read = () => processor.core.profiler?.tree.nodes.completedCalls(functions.at(symbol.address));
  return budgetCondition(expectation, {
    subject: `${name} to take`,
    sample: 'completed call',
    needed: calls,
    read: () => read() ?? { count: 0, spread: undefined },
  });
}

/** By the names that the report gives. `UART_RX` is as good as `uart RX`. */
function exceptionNumber(name: string, { machine }: Subject): number {
  const known = [
    ...Object.entries(Exception).filter(([, number]) => number !== Exception.Reset),
    ...machine.irqNames.flatMap((names, irq) =>
      (names?.split(', ') ?? []).map((each) => [each, FIRST_IRQ + irq] as const),
    ),
  ];
  const plain = (text: string) => text.toLowerCase().replace(/[\W_]/g, '');
  const found = known.find(([each]) => plain(each) === plain(name));
  if (found !== undefined) return found[1];
  const [, irq] = /^(?:irq ?)?(\d+)$/i.exec(name) ?? [];
  const names = known.map(([each]) => each);
  if (irq === undefined) throw problemWith('latency', noSuch('interrupt', name, names));
  const { irqs } = machine.board.core;
  if (Number(irq) >= irqs) throw problemWith('latency', `there is no IRQ ${irq}: the core has IRQs 0 to ${irqs - 1}`);
  return FIRST_IRQ + Number(irq);
}

export function latencyBudget(expectation: ExpectationOf<'latency'>, subject: Subject): Condition {
  const { latency: name, times } = expectation;
  const number = exceptionNumber(name, subject);
  return budgetCondition(expectation, {
    subject: `${/^\d+$/.test(name) ? `IRQ ${name}` : name} to wait`,
    sample: 'interrupt',
    needed: times,
    read() {
      const { count, latency } = subject.machine.processor.core.activity.statistics(number);
      return { count, spread: latency };
    },
  });
}
