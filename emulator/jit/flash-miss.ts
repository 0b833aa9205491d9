import { Layout } from '../memory/linear-memory';
import { FlashWord, INSTRUCTION_LINES, NO_LINE } from '../timing/flash-accelerator';
import { CacheLayout, STAMP_STEP } from '../timing/line-cache';
import { Exchange, readExchange } from './exchange';
import { type Code, f64, i32, i32x4, local, returns, select, type Value, ValueType } from './wasm/code';
import { FunctionBody } from './wasm/function-body';

const read = (word: number) => i32.load(0, Layout.flash + 4 * word);
const write = (word: number, value: Value) => i32.store(0, Layout.flash + 4 * word, value);
const slotOf = (cache: number, line: Value) => i32.load8U(line, cache + CacheLayout.slots);

/** `LineCache.use` for a line that is held. `clock` is a local to work in. */
export function stampSlot(cache: number, slot: Code, clock: number): Code {
  const next = local.tee(clock, i32.add(i32.load(0, cache + CacheLayout.clock), STAMP_STEP));
  const stamp = i32.store(i32.shl(slot, 2), cache + CacheLayout.stamps, i32.add(local.get(clock), slot));
  return i32.store(0, cache + CacheLayout.clock, next) + stamp;
}

/** The rest of `LineCache.use`: gives the line the slot that was used longest ago. */
function bringIn(body: FunctionBody, line: Code, slot: number): void {
  const cache = Layout.instructionCache;
  const lowest = body.declare(ValueType.v128);
  const fours = Array.from({ length: INSTRUCTION_LINES / 4 }, (_, n) =>
    i32x4.load(cache + CacheLayout.stamps + 4 + 16 * n),
  );
  const folded = (distance: number) => i32x4.minS(local.get(lowest), i32x4.rotateLanes(local.get(lowest), distance));
  body.emit(local.set(lowest, fours.reduce(i32x4.minS)), local.set(lowest, folded(2)));
  body.emit(local.set(slot, i32.and(i32x4.firstLane(folded(1)), STAMP_STEP - 1)));
  const place = i32.shl(local.get(slot), 2);
  body.emit(i32.store8(i32.load(place, cache + CacheLayout.lines), cache + CacheLayout.slots, 0));
  body.emit(
    i32.store(place, cache + CacheLayout.lines, line),
    i32.store8(line, cache + CacheLayout.slots, local.get(slot)),
  );
}

/**
 * `FlashAccelerator.fetch` as a function of (first line, last line, budget), since large programs miss too often to ask
 * JavaScript. It gives the stall, or −1 if the budget may not cover that.
 */
export function flashMissBody(): Code {
  const cache = Layout.instructionCache;
  const body = new FunctionBody(3);
  const [line, last, budget] = [0, 1, 2].map(local.get);
  const [slot, stall, clock] = [0, 0, 0].map(() => body.declare(ValueType.i32));
  const now = body.declare(ValueType.f64);
  body.when(i32.ltS(budget, readExchange(Exchange.budgetForMiss)), () => body.emit(returns(-1)));
  body.emit(local.set(now, f64.sub(f64.load(Layout.horizon), f64.fromS(budget))));
  body.loop((again) => {
    body.emit(local.set(slot, slotOf(cache, line)));
    body.when(i32.and(i32.eqz(local.get(slot)), i32.ne(line, read(FlashWord.current))), () => {
      const busyFor = i32.fromF64S(f64.sub(f64.load(Layout.aheadReadyAt), local.get(now)));
      const wait = select(i32.eq(line, read(FlashWord.ahead)), 0, read(FlashWord.waitStates));
      const readsAhead = i32.and(read(FlashWord.prefetch), i32.eqz(slotOf(cache, i32.add(line, 1))));
      const start = select(i32.gtS(busyFor, local.get(stall)), busyFor, local.get(stall));
      body.emit(
        local.set(stall, i32.add(start, wait)),
        write(FlashWord.current, line),
        write(FlashWord.ahead, NO_LINE),
      );
      body.when(readsAhead, () => {
        const takes = i32.add(local.get(stall), i32.add(read(FlashWord.waitStates), 1));
        body.emit(write(FlashWord.ahead, i32.add(line, 1)));
        body.emit(f64.store(Layout.aheadReadyAt, f64.add(local.get(now), f64.fromS(takes))));
      });
    });
    body.when(read(FlashWord.instructionCache), () => {
      body.when(i32.eqz(local.get(slot)), () => bringIn(body, line, slot));
      body.emit(stampSlot(cache, local.get(slot), clock));
    });
    body.branchIf(i32.leU(local.tee(0, i32.add(line, 1)), last), again);
  });
  body.emit(returns(local.get(stall)));
  return body.finish();
}
