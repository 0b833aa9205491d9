import { At } from './constants';
import { readLineHeader } from './line-header';
import { readUnitLength, type Unit } from './unit';

const known = new WeakMap<Unit, string[]>();

function readFiles(unit: Unit, offset: number): string[] {
  const cursor = unit.cursorIn('.debug_line', offset);
  const compiledIn = () => unit.root.string(At.compileDirectory);
  return readLineHeader(cursor, readUnitLength(cursor).offsetSize, unit.context.sections, compiledIn).files;
}

/** The file that a unit's entries mean by this number, spelled as the line table spells it. */
export function fileNumbered(unit: Unit, number: number): string | undefined {
  if (!known.has(unit)) {
    const offset = unit.root.number(At.lineTable);
    known.set(unit, (offset !== undefined && unit.context.guard(() => readFiles(unit, offset))) || []);
  }
  return known.get(unit)?.[number] || undefined;
}
