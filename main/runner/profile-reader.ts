import type { DisassembledLine } from '../../emulator/debugger/views';
import type { Firmware } from '../../emulator/firmware';
import { LineTable } from '../../emulator/firmware/dwarf/line-table';
import { decode } from '../../emulator/isa/decoder';
import type { Processor } from '../../emulator/processor';
import { explainCosts } from '../../emulator/profile/explain';
import { type CodeFunction, FunctionMap } from '../../emulator/profile/functions';
import { noCosts, type Profiler } from '../../emulator/profile/profiler';
import { callTrees, coverage, functionCosts, lineCosts } from '../../emulator/profile/summary';
import {
  type CallPath,
  type FlameGraph,
  type FunctionProfile,
  type InstructionCost,
  isPathOf,
  type LineCosts,
  type SourceLine,
} from '../protocol/profile';
import type { Args } from '../protocol/requests';
import { flameGraph } from './flame-graph';

/** The distinct source lines of each function. */
class LinesByFunction {
  private readonly lines = new Map<CodeFunction, Set<string>>();

  add(owner: CodeFunction, { file, line }: SourceLine): void {
    this.lines.set(owner, (this.lines.get(owner) ?? new Set<string>()).add(`${line} ${file}`));
  }

  count(owner: CodeFunction): number {
    return this.lines.get(owner)?.size ?? 0;
  }
}

function sharedPrefixLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Switches a run's profile on and off, and sums it up when a view asks. Each summary is undefined while it is off. */
export class ProfileReader {
  private lineTable: LineTable | undefined;
  private allLines: LinesByFunction | undefined;

  constructor(
    private readonly processor: Processor,
    private readonly firmware: Firmware,
  ) {}

  /** Either way, what has been counted is dropped. */
  restart(enabled: boolean): void {
    this.processor.setProfiling(enabled ? new FunctionMap(this.firmware.symbols) : undefined);
  }

  functions({ unrun }: Args<'profile.functions'>): FunctionProfile | undefined {
    const profiler = this.processor.profile();
    if (!profiler) return undefined;
    const costs = functionCosts(profiler, this.lines);
    const listed = new Set(costs.map(({ address }) => address));
    for (const { name, address } of unrun ? profiler.functions.declared : []) {
      if (listed.has(address)) continue;
      costs.push({ name, address, source: this.lines.at(address), calls: 0, inclusiveCycles: 0, ...noCosts() });
    }

    const [run, all] = [this.linesRun(profiler), (this.allLines ??= this.linesOf(profiler.functions))];
    const functions = costs.map((row) => {
      const owner = row.address === undefined ? undefined : profiler.functions.at(row.address);
      const lines = { run: owner ? run.count(owner) : 0, total: owner ? all.count(owner) : 0 };
      return { ...row, perCall: owner && profiler.tree.nodes.completedCalls(owner).spread, lines };
    });
    const cycles = costs.reduce((sum, row) => sum + row.cycles, 0);
    return { cycles, functions, coverage: coverage(profiler, lineCosts(profiler, this.lines)) };
  }

  flameGraph(focus: CallPath): FlameGraph | undefined {
    const profiler = this.processor.profile();
    return profiler && flameGraph(callTrees(profiler), focus, this.lines);
  }

  /** Every line of a source file that has code. */
  linesIn(name: string): LineCosts[] | undefined {
    const profiler = this.processor.profile();
    if (!profiler) return undefined;
    const path = this.pathOf(name);
    return lineCosts(profiler, this.lines).filter(({ file }) => file === path);
  }

  /** Undefined for each that has cost nothing yet. */
  costsOf(listing: readonly DisassembledLine[]): (InstructionCost | undefined)[] {
    const profiler = this.processor.profile();
    return listing.map(({ address, halfwords: [first, second = 0] }) => {
      const costs = profiler?.instructions.get(address);
      if (!costs || costs.instructions + costs.cycles === 0) return undefined;
      const { instructions: runs, exception, sleep } = costs;
      const cycles = costs.cycles - exception - sleep;
      const reasons = explainCosts(decode(address, first, second, false), { ...costs, cycles, exception: 0, sleep: 0 });
      // The model lists what every such instruction pays first, and a reader wants what is special to this one.
      reasons.reverse();
      // That puts a stall that depends on data first, which a rare one does not deserve.
      const stalled = cycles - costs.fixedCycles;
      if (stalled > 0 && stalled < runs / 2) reasons.push(...reasons.splice(0, 1));
      return { runs, cycles, exception, sleep, reasons };
    });
  }

  private get lines(): LineTable {
    return (this.lineTable ??= new LineTable(this.firmware));
  }

  /** A library may have a file of the same name, so the one nearest to `main` wins. */
  private pathOf(name: string): string | undefined {
    const home = this.lines.at(this.firmware.symbols.named('main')?.address ?? -1)?.file ?? '';
    const paths = [...new Set(this.lines.spans.map(({ file }) => file))].filter((path) => isPathOf(path, name));
    return paths.sort((a, b) => sharedPrefixLength(b, home) - sharedPrefixLength(a, home)).at(0);
  }

  private linesOf(functions: FunctionMap): LinesByFunction {
    const lines = new LinesByFunction();
    for (const span of this.lines.spans) lines.add(functions.at(span.address), span);
    return lines;
  }

  private linesRun(profiler: Profiler): LinesByFunction {
    const lines = new LinesByFunction();
    for (const { address, owner, instructions } of profiler.instructions.values()) {
      const source = instructions > 0 && this.lines.at(address);
      if (source) lines.add(owner, source);
    }
    return lines;
  }
}
