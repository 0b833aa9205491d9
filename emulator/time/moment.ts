/** A place in a run. A folded instruction takes no cycle, so it takes both counts to tell one from the next. */
export interface Moment {
  readonly cycles: number;
  readonly instructions: number;
}

export function isBefore(a: Moment, b: Moment): boolean {
  return a.cycles < b.cycles || (a.cycles === b.cycles && a.instructions < b.instructions);
}
