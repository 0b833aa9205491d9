import { Layout, type LinearMemory } from '../memory/linear-memory';
import { Exchange, exchangeOffset, leaveAs, Left, writeExchange } from './exchange';
import { flashMissBody } from './flash-miss';
import { addTo, removeFrom } from './lists';
import { call, type Code, i32, i64, local, tailCallIndirect, ValueType } from './wasm/code';
import { FunctionBody } from './wasm/function-body';
import { encodeModule, type Signature } from './wasm/module';

const { i32: I32, i64: I64 } = ValueType;

export const Type = { region: 0, enter: 1, service: 2 } as const;
const TYPES: Signature[] = [
  { parameters: [I64, I32, I32, I32], results: [I64] },
  { parameters: [I32, I32], results: [] },
  { parameters: [I32, I32, I32], results: [I32] },
];

/** The parameters of every translated function. The last two are for `go`, which can stand in for any of them. */
export const Parameter = { ticks: 0, depth: 1, target: 2, context: 3 } as const;
export const PARAMETER_COUNT = Object.keys(Parameter).length;

/** The functions that translated code may call. */
export const Import = {
  /** Runs the translation for a Thumb address, if it has one. */
  go: 0,
  /** (address, itState below what is `Paid`, pipeline) gives the next pipeline: has the interpreter run one instruction. */
  interpret: 1,
  /** (first line, last line, budget) and (address, bytes, budget) give the stall of a miss in flash. */
  fetchFlash: 2,
  readFlash: 3,
  /** (address, value, budget) gives 1 to stop. */
  storeToDevice: 4,
  /** (entry, 0, budget) gives 1 to stop: reads a register again, into its entry among the `DeviceReads`. */
  readDevice: 5,
} as const;

export type Services = Record<
  Exclude<keyof typeof Import, 'go' | 'fetchFlash'>,
  (a: number, b: number, c: number) => number
>;

/** Where a region begins, and what it is specialised for. */
export interface Entrance {
  readonly address: number;
  readonly context: number;
}

/** The fixed places to which a module's code goes. Each has an entry in that module's own table. */
export class Destinations {
  readonly all: Entrance[] = [];

  indexOf(address: number, context: number): number {
    const index = this.all.findIndex((each) => each.address === address && each.context === context);
    return index < 0 ? this.all.push({ address, context }) - 1 : index;
  }
}

interface Module {
  readonly table: WebAssembly.Table;
  readonly destinations: readonly Entrance[];
  /** Its regions that are still installed. */
  regions: number;
}

interface Installed extends Entrance {
  readonly slot: number;
  readonly run: unknown;
  readonly module: Module;
}

const LINK_COUNT = 0x1_0000;
/** A link is a target, a context and a slot. */
const LINK_WORDS = 4;
const CONTEXT_MIX = 0x9e37;

function goBody(): Code {
  const [ticks, depth, target, context] = Object.values(Parameter).map(local.get);
  const body = new FunctionBody(PARAMETER_COUNT);
  const link = body.declare(I32);
  const word = (index: number) => i32.load(local.get(link), Layout.links + 4 * index);
  const hash = i32.and(i32.xor(i32.shrU(target, 1), i32.mul(context, CONTEXT_MIX)), LINK_COUNT - 1);
  body.emit(local.set(link, i32.mul(hash, 4 * LINK_WORDS)));
  body.block((miss) => {
    body.branchIf(i32.ne(word(0), target), miss);
    body.branchIf(i32.ne(word(1), context), miss);
    body.emit(tailCallIndirect(Type.region, word(2), ticks, depth, target, context));
  });
  body.emit(leaveAs(Left.missed), writeExchange(Exchange.target, target), writeExchange(Exchange.context, context));
  body.emit(ticks);
  return body.finish();
}

/** The ticks pass through memory here, because an i64 would reach JavaScript as a BigInt. */
function enterBody(): Code {
  const body = new FunctionBody(2);
  const ticks = exchangeOffset(Exchange.ticksLow);
  body.emit(writeExchange(Exchange.exit, Left.returned));
  body.emit(i64.store(0, ticks, call(0, i64.load(0, ticks), 0, local.get(0), local.get(1))));
  return body.finish();
}

const IMPORTS = Object.keys(Import).map((name) => ({ name, type: name === 'go' ? Type.region : Type.service }));

/**
 * Turns translated functions into running code, and lets them find each other: a fixed target through its module's own
 * small table, and any other through `go` and the links. Only `go` has the table of all regions, since V8 gives every
 * importer a copy of it.
 */
export class Linker {
  readonly enter: (target: number, context: number) => void;
  private readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: 256 });
  private readonly links: Int32Array;
  private readonly env: WebAssembly.ModuleImports;
  private readonly installed = new Map<number, Installed[]>();
  /** By address, the entries of modules' tables that lead there. */
  private readonly callers = new Map<number, { module: Module; index: number }[]>();

  constructor({ wasm: memory }: LinearMemory, services: Services) {
    this.links = new Int32Array(memory.buffer, Layout.links, LINK_COUNT * LINK_WORDS);
    const functions = [
      { name: 'go', type: Type.region, body: goBody() },
      { name: 'enter', type: Type.enter, body: enterBody() },
      { name: 'fetchFlash', type: Type.service, body: flashMissBody() },
    ];
    const module = new WebAssembly.Module(encodeModule({ types: TYPES, imports: [], functions }));
    const { exports } = new WebAssembly.Instance(module, { env: { memory, table: this.table } });
    this.enter = exports.enter as Linker['enter'];
    this.env = { memory, go: exports.go, fetchFlash: exports.fetchFlash, ...services };
  }

  /** Compiles several functions as one module, since modules are costly. */
  install(batch: readonly (Entrance & { slot: number; body: Code })[], { all: destinations }: Destinations): void {
    const functions = batch.map(({ slot, body }) => ({ name: String(slot), type: Type.region, body }));
    const compiled = new WebAssembly.Module(encodeModule({ types: TYPES, imports: IMPORTS, functions }));
    const table = new WebAssembly.Table({ element: 'anyfunc', initial: destinations.length });
    const { exports } = new WebAssembly.Instance(compiled, { env: { ...this.env, table } });
    const module = { table, destinations, regions: batch.length };
    destinations.forEach(({ address, context }, index) => {
      table.set(index, this.find(address, context)?.run ?? this.env.go);
      addTo(this.callers, address, { module, index });
    });
    for (const { slot, address, context } of batch) {
      while (slot >= this.table.length) this.table.grow(this.table.length);
      this.table.set(slot, exports[slot]);
      addTo(this.installed, address, { address, context, slot, run: exports[slot], module });
      this.direct(address, context, exports[slot]);
      this.link(address, context);
    }
  }

  uninstall(address: number, context: number): void {
    const region = this.find(address, context);
    if (region === undefined) return;
    removeFrom(this.installed, address, (other) => other === region);
    this.table.set(region.slot, null);
    this.direct(address, context, this.env.go);
    if (this.isLinked(address, context)) this.links[this.linkOf(address, context) + 1] = 0;
    if (--region.module.regions > 0) return;
    for (const destination of region.module.destinations)
      removeFrom(this.callers, destination.address, ({ module }) => module === region.module);
  }

  isLinked(address: number, context: number): boolean {
    const link = this.linkOf(address, context);
    return this.links[link] === (address | 1) && this.links[link + 1] === context;
  }

  /** Takes the place of any other link with the same hash. Gives false if there is no such region. */
  link(address: number, context: number): boolean {
    const region = this.find(address, context);
    if (region === undefined) return false;
    const link = this.linkOf(address, context);
    this.links[link] = address | 1;
    this.links[link + 1] = context;
    this.links[link + 2] = region.slot;
    return true;
  }

  private find(address: number, context: number): Installed | undefined {
    return this.installed.get(address)?.find((region) => region.context === context);
  }

  private direct(address: number, context: number, run: unknown): void {
    for (const { module, index } of this.callers.get(address) ?? []) {
      if (module.destinations[index].context === context) module.table.set(index, run);
    }
  }

  private linkOf(address: number, context: number): number {
    return (((address >>> 1) ^ Math.imul(context, CONTEXT_MIX)) & (LINK_COUNT - 1)) * LINK_WORDS;
  }
}
