import type { SourceLine } from '../../main/protocol/profile';
import { place } from '../disassembly/place.svelte';
import { revealPanel } from '../dock/dock';
import { editors } from '../editor/editors.svelte';
import { fileNameOf } from '../editor/tabs/labels';
import { hex } from '../format';
import { pathOfSource } from '../workspace/source-paths';

interface Code {
  address: number | undefined;
  source: SourceLine | undefined;
}

const pathOf = ({ source }: Code) => source && pathOfSource(source.file);

/** Where `showCode` leads. */
export function placeName(code: Code): string | undefined {
  const path = pathOf(code);
  if (path) return `${fileNameOf(path)}:${code.source?.line}`;
  return code.address === undefined ? undefined : hex(code.address);
}

/** In the editor if its source is at hand, and otherwise in the disassembly. `insist` leaves a maximised panel for it. */
export function showCode(code: Code, insist: boolean): void {
  const path = pathOf(code);
  if (path) {
    revealPanel('editor', insist);
    void editors.open(path, { line: code.source?.line, focus: false });
  } else if (code.address !== undefined) {
    place.address = code.address;
    revealPanel('disassembly', insist);
  }
}
