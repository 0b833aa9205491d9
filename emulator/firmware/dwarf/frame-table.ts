import type { ByteReader } from '../byte-reader';
import { describedFiles, type Firmware } from '../firmware';
import { lastAtOrBelow } from '../search';
import { Cursor, damaged, unlessDamaged } from './cursor';
import { type CommonEntry, type FrameRules, rulesAt } from './frame-program';

/** An FDE: the description of one function. */
interface Description {
  address: number;
  end: number;
  section: ByteReader;
  commonOffset: number;
  program: Cursor;
}

const COMMON_ENTRY_ID = 0xffff_ffff;
const LINK_REGISTER = 14;
/** Keil's compiler adds the plus to say that its offsets have the standard's signs. */
const PLAIN_AUGMENTATIONS = ['', 'armcc+'];

function readCommonEntry(section: ByteReader, offset: number): CommonEntry {
  const cursor = new Cursor(section, offset);
  const entry = cursor.take(cursor.u32());
  const [id, version, augmentation] = [entry.u32(), entry.u8(), entry.string()];
  if (id !== COMMON_ENTRY_ID || ![1, 3, 4].includes(version) || !PLAIN_AUGMENTATIONS.includes(augmentation)) {
    throw damaged("a frame's common entry is of an unknown kind");
  }
  if (version === 4) entry.skip(2);
  const [codeScale, dataScale] = [entry.uleb(), entry.sleb()];
  if (entry.uleb() !== LINK_REGISTER) throw damaged("a frame's return address is not in LR");
  return { codeScale, dataScale, program: entry };
}

function* readDescriptions(section: ByteReader): Generator<Description> {
  for (const cursor = new Cursor(section); !cursor.done;) {
    const entry = cursor.take(cursor.u32());
    // A linker may pad between entries with zeros.
    if (entry.done) continue;
    const commonOffset = entry.u32();
    if (commonOffset === COMMON_ENTRY_ID) continue;
    const address = entry.u32();
    yield { address, end: address + entry.u32(), section, commonOffset, program: entry };
  }
}

/** The call frame information in `.debug_frame`. Code whose description is damaged has none. */
export class FrameTable {
  private readonly descriptions: Description[] = [];

  constructor(firmware: Firmware) {
    for (const file of describedFiles(firmware)) unlessDamaged(() => this.read(file));
    this.descriptions.sort((a, b) => a.address - b.address || a.end - b.end);
  }

  at(address: number): FrameRules | undefined {
    const found = this.descriptions[lastAtOrBelow(this.descriptions, address)] as Description | undefined;
    if (found === undefined || address >= found.end) return undefined;
    return unlessDamaged(() =>
      rulesAt(address, found.address, readCommonEntry(found.section, found.commonOffset), found.program),
    );
  }

  private read({ debugSections, symbols }: Firmware): void {
    const section = debugSections.get('.debug_frame');
    // A linker leaves the description of a function that it has discarded at address 0.
    const atZero = symbols.at(0);
    const isKept = ({ address, end }: Description) =>
      address !== 0 || (atZero?.kind === 'function' && atZero.size === end);
    for (const each of section ? readDescriptions(section) : []) if (isKept(each)) this.descriptions.push(each);
  }
}
