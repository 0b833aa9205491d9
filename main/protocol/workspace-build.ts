/** `unchanged` leaves the run as it is, and so does `failed`. */
export type BuildOutcome = 'unchanged' | 'loaded' | 'failed';

export interface Problem {
  severity: 'error' | 'warning' | 'note';
  message: string;
  /** Lines and columns count from 1. Some of a linker's errors have no place. */
  place?: { path: string; line: number; column: number };
}

export interface BuildStatus {
  /** Whether the project's files have changed since its firmware was built. */
  stale: boolean;
  /** While a build runs. A project's own command gives no `fraction`. */
  progress?: { step: string; fraction?: number };
  /** How the last build ended. */
  ending?: 'succeeded' | 'failed' | 'cancelled';
  problems: Problem[];
  /** The end of what the build has printed. */
  output: string;
}

export const neverBuilt: BuildStatus = { stale: false, problems: [], output: '' };
