import type { FaultCause } from '../../core/faults';
import { hex } from '../../hex';

export type FaultKind =
  | 'null-pointer'
  | 'wild-pointer'
  | 'write-to-flash'
  | 'stack-overflow'
  | 'bad-stack-pointer'
  | 'smashed-stack'
  | 'fpu-disabled'
  | 'no-coprocessor'
  | 'thumb-bit'
  | 'unaligned'
  | 'division-by-zero'
  | 'mpu-violation'
  | 'unprivileged'
  | 'no-handler'
  | 'bad-exc-return'
  | 'bad-vector-table'
  | 'undefined-instruction'
  | 'breakpoint'
  | 'svc-blocked';

export interface Place {
  pc: number;
  function?: string;
  file?: string;
  line?: number;
}

export interface BacktraceEntry extends Place {
  /** 0 is the innermost frame. */
  depth: number;
  /** Its code lies within that of the next entry, whose depth it shares. */
  inlined?: true;
  /** How many frames in a row are at this place, where recursion makes that more than one. */
  count?: number;
  interruptedBy?: string;
  guessed?: true;
}

export interface Backtrace {
  backtrace: BacktraceEntry[];
  /** Whether it reaches the start of the program or the task. */
  backtraceComplete: boolean;
}

/** All its text is safe to print. */
export interface FaultExplanation extends Backtrace {
  kind: FaultKind;
  /** The exception that takes it, or `lockup`. */
  outcome: string;
  /** In CFSR or HFSR. An interrupt with no handler sets none. */
  statusBit?: FaultCause;
  cause: string;
  /** The cause of the fault whose handling this one cut short. */
  firstCause?: string;
  /** What was accessed or branched to. */
  address?: number;
  /** The instruction to look at. */
  location: Place;
  cycle: number;
  cure: string;
}

/** Names come from files, and must not be able to drive a terminal. */
export const printable = (text: string) => text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');

export function placeText({ pc, function: name, file, line }: Place): string {
  return `${hex(pc)}${name === undefined ? '' : ` in ${name}`}${file === undefined ? '' : ` at ${file}:${line}`}`;
}

function backtraceLines({ backtrace, backtraceComplete }: Backtrace): string[] {
  const lines = [];
  let expected = 0;
  for (const entry of backtrace) {
    const { depth, count = 1, interruptedBy, inlined, guessed } = entry;
    if (depth > expected) lines.push(`... ${depth - expected} more frames`);
    if (interruptedBy !== undefined) lines.push(`-- ${interruptedBy} interrupted --`);
    const notes = [inlined && 'inlined', count > 1 && `${count} times`, guessed && 'a guess'].filter(Boolean);
    lines.push(`#${depth} ${placeText(entry)}${notes.map((note) => ` (${note})`).join('')}`);
    expected = depth + count;
  }
  return backtraceComplete ? lines : [...lines, '... the stack cannot be followed further'];
}

/** For people: a headline, then indented lines. */
export function explanationLines(fault: FaultExplanation): string[] {
  const { outcome, statusBit, cause, firstCause, location, cure } = fault;
  const details = [
    ...(firstCause === undefined ? [] : [`First cause: ${firstCause}`]),
    `${statusBit === 'IMPRECISERR' ? 'The store' : 'Where'}: ${placeText(location)}`,
    'Backtrace:',
    ...backtraceLines(fault).map((line) => `  ${line}`),
    `Likely cure: ${cure}`,
  ];
  return [statusBit === undefined ? cause : `${outcome}: ${cause}`, ...details.map((line) => `  ${line}`)];
}
