import type { FirmwareSymbol, SymbolTable } from '../firmware';
import { lastAtOrBelow } from '../firmware/search';

/** Code that belongs to one symbol. There is one object for each, so they compare by identity. */
export interface CodeFunction {
  readonly name: string;
  /** Its entry point, or −1 for all the code that no symbol covers. */
  readonly address: number;
  readonly size: number;
}

export const UNKNOWN_FUNCTION: CodeFunction = { name: '(no symbol)', address: -1, size: 0 };

const RECENT = 1024;

/** Says which function each address belongs to. */
export class FunctionMap {
  /** Those that have a function's symbol, in order of address. */
  readonly declared: readonly CodeFunction[];
  /** Each reaches to the next. */
  private readonly spans: { address: number; owner: CodeFunction }[] = [{ address: 0, owner: UNKNOWN_FUNCTION }];
  /** By the low bits of an address, the span that was found last. */
  private readonly recent = new Int32Array(RECENT);

  constructor(symbols: SymbolTable) {
    const functions = new Map<FirmwareSymbol, CodeFunction>();
    const boundaries = new Set(symbols.all.flatMap(({ address, size }) => [address, address + size]));
    for (const address of [...boundaries].sort((a, b) => a - b)) {
      const symbol = symbols.containing(address);
      // Assembly often has no types or sizes. There a global label begins a function, and a local one is part of it.
      if (symbol?.kind === 'label' && symbol.binding === 'local' && this.spans.at(-1)?.owner.size === 0) continue;
      let owner = UNKNOWN_FUNCTION;
      if (symbol && symbol.kind !== 'object') {
        owner = functions.get(symbol) ?? { name: symbol.name, address: symbol.address, size: symbol.size };
        functions.set(symbol, owner);
      }
      this.spans.push({ address, owner });
    }
    this.declared = [...functions].filter(([{ kind }]) => kind === 'function').map(([, owner]) => owner);
  }

  at(address: number): CodeFunction {
    const { recent, spans } = this;
    const place = (address >>> 1) % RECENT;
    let index = recent[place];
    if (address < spans[index].address || (index + 1 < spans.length && address >= spans[index + 1].address))
      index = recent[place] = lastAtOrBelow(spans, address);
    return spans[index].owner;
  }
}
