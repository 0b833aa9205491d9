import type { LineTable, SourceLine } from '../firmware/dwarf/line-table';
import type { Counters } from '../options';
import type { CallNode } from './call-nodes';
import type { CodeFunction } from './functions';
import { noCosts, type Profiler } from './profiler';

export interface FunctionCosts extends Counters {
  name: string;
  /** Absent for the code that no symbol covers. */
  address: number | undefined;
  source: SourceLine | undefined;
  calls: number;
  /** With the functions that it calls, but without the handlers that interrupt it. Recursion counts once. */
  inclusiveCycles: number;
}

export type LineCosts = SourceLine & Counters;

export interface Coverage {
  functions: { run: number; total: number };
  lines: { run: number; total: number };
}

/** A chain of calls, and all that happened below it. */
export interface CallTreeView {
  name: string;
  address: number | undefined;
  calls: number;
  selfCycles: number;
  cycles: number;
  children: CallTreeView[];
}

const COST_NAMES = Object.keys(noCosts()) as (keyof Counters)[];

function addCosts(total: Counters, more: Counters): void {
  for (const name of COST_NAMES) total[name] += more[name];
}

const addressOf = ({ address }: CodeFunction) => (address < 0 ? undefined : address);

/** Every function that took a cycle or was called, the costliest first. */
export function functionCosts(profiler: Profiler, lines: LineTable): FunctionCosts[] {
  const rows = new Map<CodeFunction, FunctionCosts>();
  const rowFor = (owner: CodeFunction) => {
    const row = rows.get(owner) ?? {
      name: owner.name,
      address: addressOf(owner),
      source: lines.at(owner.address),
      calls: 0,
      inclusiveCycles: 0,
      ...noCosts(),
    };
    rows.set(owner, row);
    return row;
  };
  for (const costs of profiler.instructions.values()) addCosts(rowFor(costs.owner), costs);

  const callers = new Set<CodeFunction>();
  const visit = ({ owner, calls, selfCycles, children }: CallNode): number => {
    const outermost = !callers.has(owner);
    callers.add(owner);
    let cycles = selfCycles;
    for (const child of children.values()) cycles += visit(child);
    rowFor(owner).calls += calls;
    if (outermost) rowFor(owner).inclusiveCycles += cycles;
    if (outermost) callers.delete(owner);
    return cycles;
  };
  profiler.tree.nodes.root.children.forEach(visit);
  const used = [...rows.values()].filter(({ inclusiveCycles, cycles, calls }) => inclusiveCycles + cycles + calls > 0);
  return used.sort((a, b) => b.cycles - a.cycles || (a.address ?? -1) - (b.address ?? -1));
}

/** Every line that has code, run or not, by file and line. */
export function lineCosts(profiler: Profiler, lines: LineTable): LineCosts[] {
  const rows = new Map<string, LineCosts>();
  const keyOf = ({ file, line }: SourceLine) => `${line} ${file}`;
  for (const { file, line } of lines.spans) rows.set(keyOf({ file, line }), { file, line, ...noCosts() });
  for (const costs of profiler.instructions.values()) {
    const source = lines.at(costs.address);
    const row = source && rows.get(keyOf(source));
    if (row) addCosts(row, costs);
  }
  return [...rows.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

export function coverage(profiler: Profiler, lines: readonly LineCosts[]): Coverage {
  const executed = [...profiler.instructions.values()].filter(({ instructions }) => instructions > 0);
  const run = new Set(executed.map(({ owner }) => owner));
  const { declared } = profiler.functions;
  return {
    functions: { run: declared.filter((each) => run.has(each)).length, total: declared.length },
    lines: { run: lines.filter(({ instructions }) => instructions > 0).length, total: lines.length },
  };
}

/** The roots are where the firmware starts, each handler, and each task. Children come in order of address. */
export function callTrees({ tree }: Profiler): CallTreeView[] {
  const viewsOf = (parent: CallNode): CallTreeView[] =>
    [...parent.children.values()]
      .sort((a, b) => a.owner.address - b.owner.address)
      .map((node) => {
        const { owner, calls, selfCycles } = node;
        const children = viewsOf(node);
        const cycles = children.reduce((sum, child) => sum + child.cycles, selfCycles);
        return { name: owner.name, address: addressOf(owner), calls, selfCycles, cycles, children };
      })
      .filter(({ cycles }) => cycles > 0);
  return viewsOf(tree.nodes.root);
}
