import type { Core } from '../core/core';
import { advanceItState, ALWAYS, type Instruction, LR, PC, SP } from '../isa/instruction';
import { cutShort } from './cutting';
import {
  addressAt,
  type Block,
  conditionOf,
  type Ending,
  isCall,
  type Place,
  type ReadConstant,
  runnableSite,
  type Step,
  successorsOf,
} from './region';

/** V8's optimiser takes more than linear time, so larger code is cut into several regions. */
const MOST_INSTRUCTIONS = 500;
/** So many are looked at, to find a good place for that cut. */
const MOST_EXPLORED = 700;
const LONGEST_BLOCK = 125;
/** Past this size, a region does not repeat code at which an older one begins. */
const MOST_REPEATED = 48;
/** A bridge only leads from the middle of translated code to where a region begins, or soon will. */
const LONGEST_BRIDGE = 64;
/** A function is copied into its callers if it is this short, with what it calls. */
const LONGEST_COPY = 24;
const MOST_COPIED = 200;
const MOST_TABLE_ENTRIES = 512;
const MOST_CASES_LEFT_OUT = 3;
const COPY = 2 ** 32;

/** A table that follows its TBB or TBH ends where the first of its targets begins. */
function tableTargets({ next, width }: Instruction, readConstant: ReadConstant): number[] {
  const targets = [];
  let end = next + width * MOST_TABLE_ENTRIES;
  for (let address = next; address < end; address += width) {
    const target = next + 2 * (readConstant(address, width) ?? 0);
    if (target <= address) break;
    targets.push(target);
    end = Math.min(end, target);
  }
  return targets;
}

function isReturn({ op, rm, rn, branches }: Instruction): boolean {
  return op === 'bx' ? rm === LR : branches && rn === SP && (op === 'load' || op === 'loadMultiple');
}

export interface Surroundings {
  readonly core: Core;
  readonly readConstant: ReadConstant;
  readonly isBridge: boolean;
  /** Whether an older region begins at this branch target. */
  hasRegion(address: number): boolean;
}

/** The code that can be reached from one entry without a call: the region's own, or that of one copied call. */
class Discovery {
  readonly blocks: Block[] = [];
  /** With those of the copies. */
  size = 0;
  /** Every way out is a return, or has never been taken. */
  isClosed = true;
  private readonly leaders = new Set<number>();
  private readonly seen = new Set<number>();
  /** By the address of the call. */
  private readonly copies = new Map<number, Discovery | undefined>();

  constructor(
    private readonly around: Surroundings & { copyCount: number },
    private readonly entry: number,
    private readonly limit: number,
    /** What turns an address into a place. */
    private readonly offset = 0,
    private readonly returnsTo?: Place,
  ) {
    this.findLeaders();
    if (returnsTo !== undefined && !this.isClosed) return;
    for (const leader of this.leaders) {
      if (this.seen.has(leader)) this.blocks.push(this.readBlock(leader, (address) => this.leaders.has(address)));
    }
    for (const copy of this.copies.values()) if (copy) this.blocks.push(...copy.blocks);
  }

  /** The nearest first, so that a side path is found along with the place where it joins the rest. */
  private findLeaders(): void {
    const { around, entry, leaders, seen } = this;
    const waiting = [entry];
    leaders.add(entry);
    for (const leader of waiting) {
      if (seen.has(leader)) continue;
      if (this.size >= this.limit) this.isClosed = false;
      if (this.size >= this.limit || this.leavesAt(leader)) continue;
      const block = this.readBlock(
        leader,
        (address) => seen.has(address) || this.size >= this.limit || (around.isBridge && this.leavesAt(address)),
      );
      const copied = block.ending.kind === 'branch' && isCall(block.ending.step.instruction);
      const places = copied ? [this.offset + block.ending.step.instruction.next] : successorsOf(block);
      for (const place of places) {
        const address = addressAt(place);
        if (place - address !== this.offset || leaders.has(address) || !runnableSite(around.core, address)) continue;
        leaders.add(address);
        waiting.push(address);
      }
    }
  }

  private leavesAt(address: number): boolean {
    const { core, hasRegion, isBridge } = this.around;
    if (this.returnsTo !== undefined || address === this.entry) return false;
    if (isBridge) return runnableSite(core, address)?.headsLoop === true || hasRegion(address);
    return (
      runnableSite(core, address)?.cutStates !== undefined || (this.seen.size > MOST_REPEATED && hasRegion(address))
    );
  }

  /** Stops early where `joins` says that other code begins. */
  private readBlock(start: number, joins: (address: number) => boolean): Block {
    const { around, offset, seen } = this;
    const steps: Step[] = [];
    const end = (ending: Ending) => ({ place: offset + start, address: start, steps, ending });
    for (let address = start, itState = 0; ;) {
      const site = runnableSite(around.core, address, itState);
      if (itState === 0 && (!site || (address !== start && joins(address)) || steps.length >= LONGEST_BLOCK))
        return end({ kind: 'fall', next: offset + address });
      // A branch in the middle of an IT block would take the block along with it.
      if (!site || (site.instruction.branches && (itState & 7) !== 0))
        return end({ kind: 'interpret', address, itState });
      const { instruction } = site;
      const step = { site, instruction, itState };
      if (itState === 0 && !seen.has(address)) {
        seen.add(address);
        this.size++;
      }
      const ending = this.endingOf(step);
      if (ending) return end(ending);
      steps.push(step);
      const leaves = instruction.branches && !isCall(instruction) && instruction.op !== 'isb';
      if (leaves) this.isClosed = false;
      if (leaves && conditionOf(step) === ALWAYS) return end({ kind: 'gone' });
      itState = instruction.op === 'it' ? instruction.imm : advanceItState(itState);
      address = instruction.next;
    }
  }

  private endingOf(step: Step): Ending | undefined {
    const { offset, returnsTo } = this;
    const { instruction } = step;
    if (!instruction.branches) return undefined;
    const { op, imm, rn } = instruction;
    const next = conditionOf(step) === ALWAYS ? undefined : offset + instruction.next;
    if (op === 'b' || op === 'cbz') return { kind: 'branch', step, target: offset + (imm >>> 0), next };
    if (returnsTo !== undefined && isReturn(instruction)) return { kind: 'branch', step, target: returnsTo, next };
    if (next !== undefined) return undefined;
    const copy = op === 'bl' ? this.copyFor(instruction) : undefined;
    if (copy) return { kind: 'branch', step, target: copy.offset + copy.entry, next };
    const hasTable = op === 'tableBranch' && rn === PC && !step.site.hasManyCases && !this.around.isBridge;
    const targets = hasTable ? tableTargets(instruction, this.around.readConstant) : [];
    return targets.length > 0 ? { kind: 'table', step, targets: targets.map((target) => offset + target) } : undefined;
  }

  private copyFor({ address, imm, next }: Instruction): Discovery | undefined {
    const { around, copies, offset } = this;
    if (copies.has(address)) return copies.get(address);
    const copied = this.size - this.seen.size;
    const room = Math.min(LONGEST_COPY, this.limit - this.size, MOST_COPIED - copied);
    // Copies go two calls deep, which bounds recursion.
    const isCopyInCopy = (this.returnsTo ?? 0) >= COPY;
    const possible = room > 0 && !isCopyInCopy;
    const callee = imm >>> 0;
    const copy =
      possible && runnableSite(around.core, callee)
        ? new Discovery(around, callee, room, ++around.copyCount * COPY, offset + next)
        : undefined;
    const usable = copy?.isClosed ? copy : undefined;
    copies.set(address, usable);
    this.size += usable?.size ?? 0;
    return usable;
  }
}

/**
 * The code that can be reached from `entry`, with copies of the short functions that it calls. Only what the interpreter
 * has run is followed: that leaves out cold paths, and never mistakes data for code.
 */
export function discoverRegion(around: Surroundings, entry: number): { blocks: Map<Place, Block>; isCut: boolean } {
  const limit = around.isBridge ? LONGEST_BRIDGE : MOST_EXPLORED;
  const found = new Discovery({ ...around, copyCount: 0 }, entry, limit);
  const all = new Map(found.blocks.map((block) => [block.place, block]));
  if (found.size <= MOST_INSTRUCTIONS) return { blocks: all, isCut: false };
  const hasRun = (place: Place) => runnableSite(around.core, addressAt(place)) !== undefined;
  const blocks = cutShort(all, entry, MOST_INSTRUCTIONS, hasRun);
  // Each case that is left out would begin a region with the same table and most of the same cases.
  const isLeftOut = (place: Place) => hasRun(place) && !blocks.has(place);
  for (const { ending } of all.values()) {
    if (ending.kind !== 'table' || new Set(ending.targets.filter(isLeftOut)).size <= MOST_CASES_LEFT_OUT) continue;
    ending.step.site.hasManyCases = true;
    return discoverRegion(around, entry);
  }
  return { blocks, isCut: true };
}
