import type { Place } from '../../main/protocol/debug';
import { place } from '../disassembly/place.svelte';
import { revealPanel } from '../dock/dock';
import { editors } from '../editor/editors.svelte';
import { app } from '../state/app.svelte';
import { pathOfSource } from '../workspace/source-paths';
import { debug } from './debug.svelte';
import { edits } from './edits.svelte';
import type { CodePlace } from './traps.svelte';

/** Where a place in the firmware is in the text of a file on this disk. */
export function textOf({ file, line }: Pick<Place, 'file' | 'line'>): { path: string; line: number } | undefined {
  const path = file === undefined ? undefined : pathOfSource(file);
  return path === undefined || line === undefined ? undefined : { path, line: edits.lineInText(path, line) };
}

/** Which of the editor and the disassembly the user is working in, and where. */
class Cursor {
  /** The disassembly was shown or used after the editor last was. */
  inDisassembly = $state(false);
  /** It was brought up only because there was no source, so it gives way when there is. */
  private standsIn = false;

  get stepsBy(): 'line' | 'instruction' {
    return this.prefersSource && textOf(debug.stack.at(debug.frameIndex) ?? {}) ? 'line' : 'instruction';
  }

  get prefersSource(): boolean {
    return !this.inDisassembly || this.standsIn;
  }

  get place(): CodePlace | undefined {
    const [address, { activePath: path, cursorLine: line }] = [place.address ?? app.inspection?.core.r[15], editors];
    if (this.inDisassembly) return address === undefined ? undefined : { kind: 'address', address };
    return path === undefined || line === undefined ? undefined : { kind: 'line', path, line };
  }

  showDisassembly(): void {
    [this.inDisassembly, this.standsIn] = [true, false];
    revealPanel('disassembly');
  }

  pointAt(address: number): void {
    place.address = address;
    this.showDisassembly();
  }

  leaveDisassembly(): void {
    this.inDisassembly = this.standsIn = false;
  }

  /** In the view that the user is working in, or in the disassembly if there is no source. */
  reveal(code: Place): void {
    const text = textOf(code);
    place.address = code.pc === app.inspection?.core.r[15] ? undefined : code.pc;
    if (text && this.prefersSource) {
      this.leaveDisassembly();
      void editors.open(text.path, { line: text.line, focus: false });
    } else {
      this.standsIn ||= !this.inDisassembly;
      revealPanel('disassembly');
    }
  }

  /** As a link does: to the source if there is any. */
  follow(code: Place): void {
    if (textOf(code)) this.leaveDisassembly();
    this.reveal(code);
  }
}

export const cursor = new Cursor();
