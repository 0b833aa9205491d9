import type { LinearMemory } from '../memory/linear-memory';
import { Exchange, exchangeOffset, Left, readExchange, refilled, writeExchange } from './exchange';
import { fetchFlashBody, readFlashBody } from './flash-miss';
import { goBody, Links } from './links';
import { addTo, removeFrom } from './lists';
import { call, type Code, i32, i64, local, returns, ValueType } from './wasm/code';
import { FunctionBody } from './wasm/function-body';
import { encodeModule, type Signature } from './wasm/module';

const { i32: I32, i64: I64 } = ValueType;

export const Type = { region: 0, enter: 1, service: 2, miss: 3 } as const;
const TYPES: Signature[] = [
  { parameters: [I64, I32, I32, I32], results: [I64] },
  { parameters: [I32, I32], results: [] },
  { parameters: [I32, I32, I32], results: [I32] },
  { parameters: [I64, I32, I32, I32, I32], results: [I64] },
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
  /** Misses in flash. They take and give the ticks. */
  fetchFlash: 2,
  readFlash: 3,
  /** (address, value, budget) gives 1 to stop. */
  storeToDevice: 4,
  /** (entry, 0, budget) gives 1 to stop: reads a register again, into its entry among the `DeviceReads`. */
  readDevice: 5,
} as const;

/** The types of the imports that are WebAssembly themselves. */
const BUILT_IN = { go: Type.region, fetchFlash: Type.miss, readFlash: Type.miss };

export type Services = Record<
  Exclude<keyof typeof Import, keyof typeof BUILT_IN>,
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

/** A region's function, and the contexts in which it can be entered. */
export interface Translated {
  readonly address: number;
  readonly contexts: readonly number[];
  readonly slot: number;
  readonly body: Code;
}

interface Module {
  readonly table: WebAssembly.Table;
  readonly destinations: readonly Entrance[];
  /** Those of its regions that are still installed. */
  entrances: number;
}

interface Installed extends Entrance {
  readonly slot: number;
  readonly run: unknown;
  readonly module: Module;
}

/**
 * The ticks pass through memory here, because an i64 would reach JavaScript as a BigInt. After an interrupt or the end
 * of a slice, a function returns to a caller that is no longer on the host's stack, and goes on from here.
 */
function enterBody(): Code {
  const body = new FunctionBody(2);
  const [target, context, ticks] = [0, 1, body.declare(I64)];
  body.emit(
    writeExchange(Exchange.exit, Left.running),
    local.set(ticks, i64.load(0, exchangeOffset(Exchange.ticksLow))),
  );
  body.loop((again) => {
    body.emit(
      local.set(ticks, call(Import.go, local.get(ticks), 0, local.get(target), local.get(context))),
      local.set(target, readExchange(Exchange.returnTo)),
      local.set(context, refilled(local.get(context))),
    );
    body.branchIf(i32.eq(readExchange(Exchange.exit), Left.running), again);
  });
  body.emit(i64.store(0, exchangeOffset(Exchange.ticksLow), local.get(ticks)), returns(''));
  return body.finish();
}

const IMPORTS = Object.keys(Import).map((name) => ({
  name,
  type: name in BUILT_IN ? BUILT_IN[name as keyof typeof BUILT_IN] : Type.service,
}));

/**
 * Turns translated functions into running code, and lets them find each other: a fixed target through its module's own
 * small table, and any other through `go` and the links. Only `go` has the table of all regions, since V8 gives every
 * importer a copy of it.
 */
export class Linker {
  readonly enter: (target: number, context: number) => void;
  private readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: 256 });
  private readonly links: Links;
  private readonly env: WebAssembly.ModuleImports;
  private readonly installed = new Map<number, Installed[]>();
  /** By address, the entries of modules' tables that lead there. */
  private readonly callers = new Map<number, { module: Module; index: number }[]>();

  constructor(linear: LinearMemory, services: Services) {
    const memory = linear.wasm;
    this.links = new Links(linear);
    const functions = [
      { name: 'go', type: Type.region, body: goBody(Type.region) },
      { name: 'enter', type: Type.enter, body: enterBody() },
      { name: 'fetchFlash', type: Type.miss, body: fetchFlashBody() },
      { name: 'readFlash', type: Type.miss, body: readFlashBody() },
    ];
    const module = new WebAssembly.Module(encodeModule({ types: TYPES, imports: [], functions }));
    const { exports } = new WebAssembly.Instance(module, { env: { memory, table: this.table } });
    this.enter = exports.enter as Linker['enter'];
    this.env = { memory, ...exports, ...services };
  }

  /** Compiles several functions as one module, since modules are costly. */
  install(batch: readonly Translated[], { all: destinations }: Destinations): void {
    const functions = batch.map(({ slot, body }) => ({ name: String(slot), type: Type.region, body }));
    const compiled = new WebAssembly.Module(encodeModule({ types: TYPES, imports: IMPORTS, functions }));
    const table = new WebAssembly.Table({ element: 'anyfunc', initial: destinations.length });
    const { exports } = new WebAssembly.Instance(compiled, { env: { ...this.env, table } });
    const module = { table, destinations, entrances: 0 };
    destinations.forEach(({ address, context }, index) => {
      table.set(index, this.find(address, context)?.run ?? this.env.go);
      addTo(this.callers, address, { module, index });
    });
    for (const { slot, address, contexts } of batch) {
      while (slot >= this.table.length) this.table.grow(this.table.length);
      this.table.set(slot, exports[slot]);
      for (const context of contexts) {
        module.entrances++;
        addTo(this.installed, address, { address, context, slot, run: exports[slot], module });
        this.direct(address, context, exports[slot]);
        this.link(address, context);
      }
    }
  }

  uninstall(address: number, context: number): void {
    const region = this.find(address, context);
    if (region === undefined) return;
    removeFrom(this.installed, address, (other) => other === region);
    this.table.set(region.slot, null);
    this.direct(address, context, this.env.go);
    this.links.remove(address, context);
    if (--region.module.entrances > 0) return;
    for (const destination of region.module.destinations)
      removeFrom(this.callers, destination.address, ({ module }) => module === region.module);
  }

  isLinked(address: number, context: number): boolean {
    return this.links.has(address, context);
  }

  /** Gives false if there is no such region. */
  link(address: number, context: number): boolean {
    const region = this.find(address, context);
    if (region) this.links.add(address, context, region.slot);
    return region !== undefined;
  }

  private find(address: number, context: number): Installed | undefined {
    return this.installed.get(address)?.find((region) => region.context === context);
  }

  private direct(address: number, context: number, run: unknown): void {
    for (const { module, index } of this.callers.get(address) ?? []) {
      if (module.destinations[index].context === context) module.table.set(index, run);
    }
  }
}
