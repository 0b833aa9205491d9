import type { Interceptor } from '../../core/code-cache';
import type { Core } from '../../core/core';
import type { Access, WatchedRange } from '../../memory/access-watch';
import { type AccessSize, sizeMask } from '../../memory/device';
import { type Comparator, Packet } from './layout';

/** A trace effect names what its packets carry without EMITRANGE. */
type Effect = 'none' | 'pc' | 'value' | 'pc and value' | 'watchpoint' | 'trigger';
type Subject = 'instruction' | 'read' | 'write' | 'any';

/** By the FUNCTION field. */
// prettier-ignore
const FUNCTIONS: readonly (readonly [Effect, Subject])[] = [
  ['none', 'any'], ['pc', 'any'], ['value', 'any'], ['pc and value', 'any'],
  ['watchpoint', 'instruction'], ['watchpoint', 'read'], ['watchpoint', 'write'], ['watchpoint', 'any'],
  ['trigger', 'instruction'], ['trigger', 'read'], ['trigger', 'write'], ['trigger', 'any'],
  ['value', 'read'], ['value', 'write'], ['pc and value', 'read'], ['pc and value', 'write'],
];
const FIRST_ONE_WAY_TRACE = 12;
const VALUE_COMPARATOR = 1;
const EVERYWHERE = { address: 0, length: 2 ** 32 };

type Range = Pick<WatchedRange, 'address' | 'length'>;
/** What one comparator looks for. */
type Search = { index: number; subject: Subject; ranges: Range[] };

const touches = ({ address, length }: Range, start: number, size: number) =>
  start < address + length && address < start + size;

function rangeOf({ COMP, MASK }: Comparator): Range {
  const length = 2 ** MASK.MASK;
  return { address: COMP.value - (COMP.value % length), length };
}

/** The DWT's comparators (ARMv7-M ARM, C1.8.1). They work only while DEMCR.TRCENA is set. */
export class Comparators implements Interceptor {
  private searches: Search[] = [];
  private watchRemovers: (() => void)[] = [];
  /** By comparator, the access that would continue its last one as a burst. It never outlasts an instruction. */
  private bursts: (string | undefined)[] = [];

  constructor(
    private readonly core: Core,
    private readonly all: readonly Comparator[],
  ) {
    for (const { FUNCTION } of all) FUNCTION.onRead(() => (FUNCTION.MATCHED = 0));
    core.code.interceptors.push(this);
    core.state.onRestore(() => (this.bursts = []));
  }

  /** The count that comparator 0 waits for, if it does. */
  cycleToMatch(): number | undefined {
    const { COMP, FUNCTION } = this.all[0];
    return FUNCTION.CYCMATCH && FUNCTION.FUNCTION !== 0 && !this.linked().includes(0) ? COMP.value : undefined;
  }

  cycleMatched(): void {
    if (this.match(0) === 'pc') this.core.trace.hardwarePacket(Packet.dataPc, 4, this.core.cpu.pc);
  }

  intercepts(address: number): boolean {
    return this.searches.some((search) => wantsInstruction(search, address));
  }

  /** A watchpoint on the PC lets its instruction run. */
  beforeFetch(address: number): void {
    for (const search of this.searches) if (wantsInstruction(search, address)) this.match(search.index);
  }

  /** Call when a register may have changed. */
  derive(): void {
    const { accessWatch, code, scb } = this.core;
    const searches = scb.DEMCR.TRCENA ? this.all.flatMap((_, index) => this.searchOf(index)) : [];
    if (JSON.stringify(searches) === JSON.stringify(this.searches)) return;
    this.searches = searches;
    const outdated = this.watchRemovers;
    this.watchRemovers = searches.flatMap(({ index, subject, ranges }) => {
      if (subject === 'instruction') {
        for (const { address, length } of ranges) code.intercept(address, address + Math.max(length, 2));
        return [];
      }
      return ranges.map((range, place) =>
        accessWatch.add({ ...range, access: subject }, (access) => {
          const isRepeat = place > 0 && touches(ranges[0], access.issued, access.size);
          // The comparators see the address that the core sends out, and know nothing of aliases.
          if (access.address === access.issued && !isRepeat) this.accessed(index, access);
        }),
      );
    });
    for (const remove of outdated) remove();
  }

  /** The comparators that give their addresses to the data match, and so lose their own function. */
  private linked(): number[] {
    const control = this.all.at(VALUE_COMPARATOR)?.FUNCTION;
    if (!control?.DATAVMATCH) return [];
    const links = new Set([control.DATAVADDR0, control.DATAVADDR1]);
    return [...links].filter((index) => index !== VALUE_COMPARATOR && index < this.all.length);
  }

  private searchOf(index: number): Search[] {
    const { FUNCTION } = this.all[index];
    const [effect, subject] = FUNCTIONS[FUNCTION.FUNCTION];
    const linked = this.linked();
    if (effect === 'none' || FUNCTION.CYCMATCH || linked.includes(index)) return [];
    if (!FUNCTION.DATAVMATCH) return [{ index, subject, ranges: [rangeOf(this.all[index])] }];
    const ranges = linked.length > 0 ? linked.map((link) => rangeOf(this.all[link])) : [EVERYWHERE];
    return subject === 'instruction' ? [] : [{ index, subject, ranges }];
  }

  private accessed(index: number, access: Access): void {
    const { FUNCTION } = this.all[index];
    if (FUNCTION.DATAVMATCH && !holdsValue(this.all[index], access)) return;
    const effect = this.match(index);
    if (effect === 'watchpoint' || effect === 'trigger') return;
    const { address, size, value, write, pc } = access;
    const send = (kind: number, bytes: AccessSize, payload: number) =>
      this.core.trace.hardwarePacket(kind + 2 * index, bytes, payload);
    if (FUNCTION.EMITRANGE) send(Packet.dataOffset, 2, address & 0xffff);
    else if (effect !== 'value' && !this.continuesBurst(index, access)) send(Packet.dataPc, 4, pc);
    const offsetAlone = FUNCTION.EMITRANGE && effect === 'value' && FUNCTION.FUNCTION >= FIRST_ONE_WAY_TRACE;
    if (effect !== 'pc' && !offsetAlone) send(Packet.dataValue + Number(write), size, value);
  }

  private continuesBurst(index: number, { address, pc }: Access): boolean {
    const accessAt = (at: number) => `${this.core.instructions} ${pc} ${at}`;
    const continues = this.bursts[index] === accessAt(address);
    this.bursts[index] = accessAt(address + 4);
    return continues;
  }

  /** Does all that a match brings but send packets. */
  private match(index: number): Effect {
    const { FUNCTION } = this.all[index];
    const [effect] = FUNCTIONS[FUNCTION.FUNCTION];
    FUNCTION.MATCHED = 1;
    if (effect === 'watchpoint') this.core.debug.signalWatchpoint();
    if (effect === 'trigger') this.core.trace.comparatorMatched(index);
    return effect;
  }
}

function wantsInstruction({ subject, ranges }: Search, address: number): boolean {
  return subject === 'instruction' && touches(ranges[0], address, 1);
}

/** Each part of the access that is as wide as DATAVSIZE is compared with the same byte lanes of COMP. */
function holdsValue({ COMP, FUNCTION }: Comparator, { address, size, value }: Access): boolean {
  const width = Math.min(1 << FUNCTION.DATAVSIZE, 4) as AccessSize;
  for (let offset = 0; offset + width <= size; offset += width) {
    const lane = (address + offset) & 3 & -width;
    if ((((value >>> (8 * offset)) ^ (COMP.value >>> (8 * lane))) & sizeMask(width)) === 0) return true;
  }
  return false;
}
