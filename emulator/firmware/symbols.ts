import { lastAtOrBelow } from './search';

export interface FirmwareSymbol {
  /** Demangled. */
  readonly name: string;
  /** As the linker knows it, where that differs. */
  readonly mangled?: string;
  /** Without the Thumb bit. */
  readonly address: number;
  /** In bytes; 0 when the file does not say. */
  readonly size: number;
  /** A `label` has no type: it comes from assembly or the linker script. */
  readonly kind: 'function' | 'object' | 'label';
  readonly binding: 'global' | 'weak' | 'local';
}

/** From here to the next mark, a section of code holds instructions, or data such as a literal pool. */
export interface MappingMark {
  readonly address: number;
  readonly isData: boolean;
}

const BINDING_RANK = { global: 2, local: 1, weak: 0 };

/** Of several names for one address, `Default_Handler` says more than its weak aliases or a linker's label. */
function rank(symbol: FirmwareSymbol): number {
  return (symbol.kind === 'label' ? 0 : 4) + BINDING_RANK[symbol.binding];
}

export class SymbolTable {
  /** In order of address. */
  readonly all: readonly FirmwareSymbol[];
  /** In order of address. */
  readonly marks: readonly MappingMark[];
  private readonly byName = new Map<string, FirmwareSymbol>();
  /** For each symbol, the furthest end among it and those before it, which bounds the search for a container. */
  private readonly reach: number[];

  constructor(symbols: readonly FirmwareSymbol[], marks: readonly MappingMark[] = []) {
    this.marks = [...marks].sort((a, b) => a.address - b.address);
    this.all = [...symbols].sort((a, b) => a.address - b.address || rank(a) - rank(b));
    let furthest = 0;
    this.reach = this.all.map(({ address, size }) => (furthest = Math.max(furthest, address + size)));
    for (const symbol of this.all) {
      if (symbol.binding !== 'local' || !this.byName.has(symbol.name)) this.byName.set(symbol.name, symbol);
      if (symbol.mangled !== undefined) this.byName.set(symbol.mangled, symbol);
    }
  }

  /** By either name. A global symbol wins over a local one of the same name. */
  named(name: string): FirmwareSymbol | undefined {
    return this.byName.get(name);
  }

  /** The best name for exactly this address. */
  at(address: number): FirmwareSymbol | undefined {
    const symbol: FirmwareSymbol | undefined = this.all[lastAtOrBelow(this.all, address)];
    return symbol?.address === address ? symbol : undefined;
  }

  /** The function or object that holds this address. A function with no size reaches to the next symbol. */
  containing(address: number): FirmwareSymbol | undefined {
    const nearest = lastAtOrBelow(this.all, address);
    for (let index = nearest; index >= 0 && this.reach[index] > address; index--) {
      const symbol = this.all[index];
      if (address < symbol.address + symbol.size) return symbol;
    }
    const symbol: FirmwareSymbol | undefined = this.all[nearest];
    return symbol?.kind === 'function' && symbol.size === 0 ? symbol : this.at(address);
  }

  /** Where the data among the code ends, if this address is in some. */
  endOfDataAt(address: number): number | undefined {
    const index = lastAtOrBelow(this.marks, address);
    return index >= 0 && this.marks[index].isData ? this.marks.at(index + 1)?.address : undefined;
  }

  /** `main` or `main+0x1c`. */
  describe(address: number): string | undefined {
    const symbol = this.containing(address);
    if (symbol === undefined) return undefined;
    return address === symbol.address ? symbol.name : `${symbol.name}+0x${(address - symbol.address).toString(16)}`;
  }
}
