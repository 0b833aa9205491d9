import type { Place } from '../../main/protocol/debug';
import { revealPanel } from '../dock/dock';
import { isWithin } from '../editor/tabs/labels';
import { app } from '../state/app.svelte';
import { cursor, textOf } from './cursor.svelte';
import { debug } from './debug.svelte';

function selectFirst(suits: (frame: Place) => boolean): boolean {
  const index = debug.stack.findIndex((frame, index) => index >= debug.topIndex && suits(frame));
  if (index >= 0) debug.frameIndex = index;
  return index >= 0;
}

/** A pause usually finds the core in a library or a sleep, and it is the user's own code that says why. */
function selectOwnCode(): void {
  const folder = app.target?.project?.folder;
  const isOwn = (frame: Place) => folder !== undefined && isWithin(textOf(frame)?.path ?? '', folder);
  if (!selectFirst(isOwn)) selectFirst((frame) => textOf(frame) !== undefined);
}

/** Selects the frame that matters where the machine has come to rest, and brings its code into view. */
export function showStop(): void {
  const { stop, stack } = debug;
  // After a reset or an exit, the PC is in start-up code that nobody asked to see.
  if (!stop || stop.kind === 'reset' || stop.kind === 'ended' || stack.length === 0) return;
  if (stop.kind === 'fault') selectFirst(({ pc }) => pc === stop.blamed.pc);
  const mayBeInLibrary = ['paused', 'went-back'].includes(stop.kind) || (stop.kind === 'fault' && !textOf(stop.blamed));
  if (mayBeInLibrary && cursor.prefersSource) selectOwnCode();
  cursor.reveal(stop.kind === 'fault' && textOf(stop.blamed) ? stop.blamed : stack[debug.frameIndex]);
  if (['breakpoint', 'watchpoint', 'bkpt'].includes(stop.kind)) revealPanel('call-stack');
}
