import type { Abbreviation } from './abbreviations';
import { At, Tag } from './constants';
import { Cursor } from './cursor';
import { type Attribute, readAttribute, skipAttribute } from './forms';
import type { Unit } from './unit';

/** Bounds every walk up or down the tree. */
const DEEPEST = 128;
/** An inlined instance leads to its abstract function, and that to a declaration. LTO adds a step to each. */
const LONGEST_ORIGIN_CHAIN = 8;
const NO_CHILDREN: readonly Entry[] = [];
const NAMED_SCOPES: readonly number[] = [Tag.namespace, Tag.structure, Tag.class, Tag.union];

/** A debugging information entry. It is read as it is asked, and a damaged attribute is as good as absent. */
export class Entry {
  private readonly depth: number;
  private knownChildren: readonly Entry[] | undefined;

  constructor(
    readonly unit: Unit,
    /** Its offset in the unit. */
    readonly address: number,
    private readonly abbreviation: Abbreviation,
    readonly parent: Entry | undefined,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get tag(): number {
    return this.abbreviation.tag;
  }

  get children(): readonly Entry[] {
    return (this.knownChildren ??=
      this.abbreviation.hasChildren && this.depth < DEEPEST ? this.unit.readChildren(this) : NO_CHILDREN);
  }

  /** The abstract entry that this is an instance of, or the declaration that it completes. */
  get origin(): Entry | undefined {
    return this.reference(At.abstractOrigin) ?? this.reference(At.specification);
  }

  /** This entry, its origin, that one's origin, and so on. */
  get lineage(): Entry[] {
    const chain: Entry[] = [this];
    for (let next = this.origin; next && chain.length < LONGEST_ORIGIN_CHAIN; next = next.origin) chain.push(next);
    return chain;
  }

  get name(): string | undefined {
    return this.inheriting(At.name)?.string(At.name);
  }

  /** The namespaces and classes in which it was declared, outermost first. */
  get qualifiers(): string[] {
    const names = [];
    for (let scope = this.lineage.at(-1)?.parent; scope; scope = scope.parent) {
      const name =
        (NAMED_SCOPES.includes(scope.tag) || scope.has(At.enumClass)) && (scope.reference(At.signature) ?? scope).name;
      if (name) names.unshift(name);
    }
    return names;
  }

  /** `motor::Driver::start`. */
  get qualifiedName(): string | undefined {
    const { name } = this;
    return name && [...this.qualifiers, name].join('::');
  }

  get type(): Entry | undefined {
    return this.inheriting(At.type)?.reference(At.type);
  }

  has(name: number): boolean {
    return this.abbreviation.attributes.some((each) => each.name === name);
  }

  /** The first of its lineage that has the attribute. */
  inheriting(name: number): Entry | undefined {
    return this.has(name) ? this : this.lineage.find((each) => each.has(name));
  }

  attribute(name: number): Attribute | undefined {
    if (!this.has(name)) return undefined;
    const { unit } = this;
    return unit.context.guard(() => {
      const cursor = new Cursor(unit.bytes, this.address);
      cursor.uleb();
      for (const each of this.abbreviation.attributes) {
        if (each.name === name) return readAttribute(cursor, each.form, unit, each.implicit);
        skipAttribute(cursor, each.form, unit);
      }
    });
  }

  string(name: number): string | undefined {
    const attribute = this.attribute(name);
    return attribute && this.unit.context.guard(() => this.unit.stringOf(attribute));
  }

  /** A constant, a flag, or an offset in another section. */
  number(name: number): number | undefined {
    const attribute = this.attribute(name);
    return attribute?.kind === 'constant' || attribute?.kind === 'offset' ? Number(attribute.value) : undefined;
  }

  /** An address in the program. */
  pointer(name: number): number | undefined {
    const { unit } = this;
    const attribute = this.attribute(name);
    if (attribute?.kind === 'addressIndex') return unit.context.guard(() => unit.indexedAddress(attribute.value));
    return attribute?.kind === 'address' ? attribute.value : undefined;
  }

  reference(name: number): Entry | undefined {
    const attribute = this.attribute(name);
    if (attribute?.kind === 'unitReference') return this.unit.entryAt(attribute.value);
    if (attribute?.kind === 'signature') return this.unit.context.typeSigned(attribute.value);
    return attribute?.kind === 'reference' ? this.unit.context.entryAt(attribute.value) : undefined;
  }
}
