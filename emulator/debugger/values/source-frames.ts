import { callerLine, SourceLines } from '../session/source-lines';
import type { Activation } from './activation';

/** A line of the call stack. */
export interface SourceFrame {
  readonly function?: string;
  /** As the line table spells it. */
  readonly file?: string;
  readonly line?: number;
  /** The next instruction that it will run. */
  readonly pc: number;
  /** The instruction that it is at: in a caller, the call. */
  readonly site: number;
  /** It was inlined into the next frame, whose registers it shares. */
  readonly inlined: boolean;
  /** The exception being handled, or 0 in Thread mode. */
  readonly exception: number;
  /** The exception that stopped this frame, where the frame before is its handler. */
  readonly interruptedBy?: number;
  /** It was found without call frame information, or through a frame that was. */
  readonly guessed: boolean;
}

/** A frame of the source: a call, and how many inlined calls lie inside the frame. */
export interface FramePlace {
  readonly activation: Activation;
  readonly inlinedDepth: number;
}

function scopesOf({ debuggee, pc }: Activation) {
  return pc === undefined ? [] : debuggee.program.info.scopesAt(pc);
}

/** Innermost first. */
export function* framePlaces(innermost: Activation): Generator<FramePlace> {
  for (
    let activation: Activation | string = innermost;
    typeof activation !== 'string';
    activation = activation.caller
  ) {
    const count = Math.max(scopesOf(activation).length, 1);
    for (let inlinedDepth = 0; inlinedDepth < count; inlinedDepth++) yield { activation, inlinedDepth };
  }
}

export function describeFrame({ activation, inlinedDepth }: FramePlace): SourceFrame {
  const { pc, site, exception, interruptedBy, guessed } = activation.frame!;
  const scopes = scopesOf(activation);
  const scope = scopes.at(inlinedDepth);
  const { firmware } = activation.debuggee.program.info;
  const row = SourceLines.of(firmware).at(site);
  const symbol = firmware.symbols.containing(site);
  const name = scope?.name || (symbol?.kind === 'object' ? undefined : symbol?.name);
  return {
    ...(name !== undefined && { function: name }),
    ...(inlinedDepth > 0 ? callerLine(scopes[inlinedDepth - 1].entry) : row && { file: row.file, line: row.line }),
    ...(inlinedDepth === 0 && interruptedBy !== undefined && { interruptedBy }),
    ...{ pc, site, exception, guessed, inlined: scope?.inlined ?? false },
  };
}
