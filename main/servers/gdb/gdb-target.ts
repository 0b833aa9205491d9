import type { Machine, MachineInput } from '../../../boards';
import type { DebugSession, Motion, SessionStop } from '../../../emulator/debugger/session/debug-session';

/** Why the run has stopped: as its session says, or because a user has paused it. */
export type GdbStop = SessionStop | { reason: 'paused' };

/**
 * Whoever runs the machine: the command line, or the window's worker. It calls the server's `stopped` whenever the run
 * stops, whoever started it. Everything is on one thread, between slices of the run.
 */
export interface GdbTarget {
  /** Both are read afresh each time. Call the server's `sessionChanged` when they are replaced. */
  readonly machine: Machine;
  readonly session: DebugSession;
  /** Whether to offer reverse execution. */
  readonly canRewind: boolean;
  /** After `kill` the machine waits at reset, so the client stays connected and may `run` again. */
  readonly outlivesKill?: boolean;
  /** Passes it to the machine, which throws if it cannot take it. */
  input(input: MachineInput): void;
  /** Begins the motion, and advances the session from now on. */
  resume(motion: Motion): void;
  /** Cancels any motion, and advances no more. */
  pause(): void;
  /** The user has killed the program. */
  kill(): void;
  /** Hears of clients that come, go or are turned away. */
  note(text: string): void;
}
