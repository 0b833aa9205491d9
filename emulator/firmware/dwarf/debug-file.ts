import type { ByteReader } from '../byte-reader';
import type { FirmwareError } from '../firmware';
import { lastAtOrBelow } from '../search';
import { Abbreviations } from './abbreviations';
import { Cursor, damaged, unlessDamaged } from './cursor';
import type { Entry } from './entry';
import { type DebugSections, readUnitLength, Unit, type UnitContext } from './unit';

/** The units of one ELF file, whose offsets and signatures mean nothing in another. */
export class DebugFile implements UnitContext {
  /** Those of `.debug_info`, and then those of `.debug_types`. */
  readonly allUnits: readonly Unit[];
  private readonly units: readonly Unit[];
  private readonly typeUnits = new Map<bigint, Unit>();
  private readonly abbreviations = new Map<number, Abbreviations>();
  private allowance: { left: number } | undefined;

  constructor(
    readonly sections: DebugSections,
    private readonly onDamage: (error: FirmwareError) => void,
  ) {
    this.units = this.readUnits('.debug_info');
    this.allUnits = [...this.units, ...this.readUnits('.debug_types')];
    for (const unit of this.allUnits) {
      if (unit.signed) this.typeUnits.set(unit.signed.signature, unit);
    }
  }

  section(name: string): ByteReader {
    const section = this.sections.get(name);
    if (section === undefined) throw damaged(`${name} is missing`);
    return section;
  }

  abbreviationsAt(offset: number): Abbreviations {
    const section = this.section('.debug_abbrev');
    this.allowance ??= { left: 2 * section.bytes.length };
    const table = this.abbreviations.get(offset) ?? new Abbreviations(new Cursor(section, offset), this.allowance);
    this.abbreviations.set(offset, table);
    return table;
  }

  entryAt(offset: number): Entry | undefined {
    const unit = this.units[lastAtOrBelow(this.units, offset)] as Unit | undefined;
    return unit?.entryAt(offset - unit.address);
  }

  typeSigned(signature: bigint): Entry | undefined {
    const unit = this.typeUnits.get(signature);
    return unit?.signed && unit.entryAt(unit.signed.offset);
  }

  guard<T>(read: () => T): T | undefined {
    return unlessDamaged(read, this.onDamage);
  }

  private readUnits(name: string): Unit[] {
    const section = this.sections.get(name);
    const units: Unit[] = [];
    this.guard(() => {
      if (section === undefined) return;
      for (const cursor = new Cursor(section); !cursor.done;) {
        const start = cursor.position;
        const { length } = readUnitLength(cursor);
        cursor.skip(length);
        // A linker may pad between units with zeros.
        if (length === 0) continue;
        const bytes = section.window(start, cursor.position - start, 'a unit');
        this.guard(() => units.push(new Unit(this, start, bytes, name === '.debug_types')));
      }
    });
    return units;
  }
}
