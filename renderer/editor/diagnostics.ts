import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { PlacedProblem } from '../../main/protocol/document';

/** Underlines the word at the problem's place, or the whole line if that is in its indentation. */
export function toDiagnostic(doc: Text, problem: PlacedProblem & { severity?: string }): Diagnostic {
  const { from, to, text } = doc.line(Math.max(1, Math.min(problem.line, doc.lines)));
  const indentation = Math.max(0, text.search(/\S/));
  const at = Math.min(problem.column - 1, text.length - 1);
  const length = /^\w+/.exec(text.slice(at))?.[0].length ?? 1;
  const range = at < indentation ? { from: from + indentation, to } : { from: from + at, to: from + at + length };
  const { severity = 'error', message } = problem;
  return { ...range, message, severity: severity === 'error' || severity === 'warning' ? severity : 'info' };
}
