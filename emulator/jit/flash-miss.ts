import { Layout } from '../memory/linear-memory';
import { DATA_LINES, FlashWord, INSTRUCTION_LINES, LINE_SHIFT, NO_LINE } from '../timing/flash-accelerator';
import { CacheLayout, GROUP_PLACES, STAMP_STEP } from '../timing/line-cache';
import { afterStall, budgetIn, Exchange, readExchange, type StallCause, writeExchange } from './exchange';
import { addToCounter } from './meters';
import { type Code, i32, i64, local, returns, select, type Value, ValueType } from './wasm/code';
import { FunctionBody } from './wasm/function-body';

/** Both functions take the ticks, the place of a profile counter or 0, the stamp of the use, and two values more. */
const [TICKS, COUNTER, STAMP, FIRST, SECOND] = [0, 1, 2, 3, 4].map(local.get);
const PARAMETERS = 5;

const read = (word: number) => i32.load(0, Layout.flash + 4 * word);
const write = (word: number, value: Value) => i32.store(0, Layout.flash + 4 * word, value);

export const tagOf = (cache: number, line: Value): Code => i32.load8U(line, cache + CacheLayout.tags);

/** The end of `LineCache.use`. */
export const noteUse = (cache: number, tag: Code, stamp: Code): Code =>
  i32.store(tag, cache + CacheLayout.uses - 1, i32.add(stamp, tag));

/** Word by word, since a vector cannot be loaded while a store to a part of it is under way. */
function lowestOf(body: FunctionBody, address: Value, offset: number, count: number): Code {
  if (count === 1) return i32.load(address, offset);
  const [a, b] = [0, 2 * count].map((distance) => {
    const half = body.declare(ValueType.i32);
    body.emit(local.set(half, lowestOf(body, address, offset + distance, count / 2)));
    return local.get(half);
  });
  return select(i32.ltU(a, b), a, b);
}

/** `LineCache.use` of a line that is not held. Hits only raise uses, so the lowest bound is the oldest use unless it is stale. */
function admit(body: FunctionBody, cache: number, capacity: number, line: Code, stamp: Code): void {
  const [lowest, tag] = [0, 0].map(() => body.declare(ValueType.i32));
  const [uses, lines, bounds] = [CacheLayout.uses, CacheLayout.lines, CacheLayout.bounds].map((at) => cache + at);
  const groups = capacity / GROUP_PLACES;
  const findAmong = (offset: number, count: number) =>
    body.emit(local.set(tag, i32.and(local.tee(lowest, lowestOf(body, 0, offset, count)), STAMP_STEP - 1)));
  const replace = () =>
    body.emit(
      i32.store8(i32.load(local.get(tag), lines - 1), cache + CacheLayout.tags, 0),
      i32.store8(line, cache + CacheLayout.tags, local.get(tag)),
      i32.store(local.get(tag), lines - 1, line),
      noteUse(cache, local.get(tag), stamp),
    );
  const renewBound = () => {
    const group = i32.and(local.get(tag), -4 * GROUP_PLACES);
    body.emit(i32.store(i32.divU(group, GROUP_PLACES), bounds, lowestOf(body, group, uses, GROUP_PLACES)));
  };
  if (groups === 1) {
    findAmong(uses, capacity);
    return replace();
  }
  body.loop((again) => {
    findAmong(bounds, groups);
    body.rarely(i32.ne(i32.load(local.get(tag), uses - 1), local.get(lowest)), () => {
      renewBound();
      body.branch(again);
    });
  });
  replace();
  renewBound();
}

function finishWithStall(body: FunctionBody, stall: number, cause: StallCause): Code {
  const cycles = i64.fromU(local.get(stall));
  body.when(COUNTER, () => body.emit(addToCounter(COUNTER, cycles)));
  body.emit(returns(afterStall(TICKS, cycles, cause)));
  return body.finish();
}

/** `FlashAccelerator.fetchLine`, given a line that is not held, and the cycles that are not yet in the ticks. */
export function fetchFlashBody(): Code {
  const cache = Layout.instructionCache;
  const body = new FunctionBody(PARAMETERS);
  const [line, debt] = [FIRST, SECOND];
  const [stall, budget, readsAhead] = [0, 0, 0].map(() => body.declare(ValueType.i32));
  const [next, waitStates] = [i32.add(line, 1), read(FlashWord.waitStates)];
  body.when(i32.ne(line, read(FlashWord.current)), () => {
    const busyFor = i32.sub(local.tee(budget, i32.sub(budgetIn(TICKS), debt)), readExchange(Exchange.aheadReadyAt));
    const start = select(i32.gtS(local.get(stall), 0), local.get(stall), 0);
    const ready = i32.sub(i32.sub(i32.sub(local.get(budget), waitStates), 1), local.get(stall));
    body.emit(
      local.set(stall, busyFor),
      local.set(stall, i32.add(start, select(i32.eq(line, read(FlashWord.ahead)), 0, waitStates))),
      local.set(readsAhead, select(tagOf(cache, next), 0, read(FlashWord.prefetch))),
      write(FlashWord.current, line),
      write(FlashWord.ahead, select(local.get(readsAhead), next, NO_LINE)),
      writeExchange(Exchange.aheadReadyAt, select(local.get(readsAhead), ready, readExchange(Exchange.aheadReadyAt))),
    );
  });
  body.when(read(FlashWord.instructionCache), () => admit(body, cache, INSTRUCTION_LINES, line, STAMP));
  return finishWithStall(body, stall, 'cpi');
}

/** `FlashAccelerator.read`, given the offset in flash and the bytes. */
export function readFlashBody(): Code {
  const cache = Layout.dataCache;
  const body = new FunctionBody(PARAMETERS);
  const [line, stamp, tag, stall] = [0, 0, 0, 0].map(() => body.declare(ValueType.i32));
  const lastLine = i32.shrU(i32.sub(i32.add(FIRST, SECOND), 1), LINE_SHIFT);
  body.emit(local.set(line, i32.shrU(FIRST, LINE_SHIFT)), local.set(stamp, STAMP));
  body.loop((again) => {
    body.when(
      local.tee(tag, tagOf(cache, local.get(line))),
      () => body.emit(noteUse(cache, local.get(tag), local.get(stamp))),
      () => {
        body.emit(local.set(stall, i32.add(local.get(stall), read(FlashWord.waitStates))));
        body.when(read(FlashWord.dataCache), () => admit(body, cache, DATA_LINES, local.get(line), local.get(stamp)));
      },
    );
    body.emit(local.set(stamp, i32.add(local.get(stamp), STAMP_STEP)));
    body.branchIf(i32.leU(local.tee(line, i32.add(local.get(line), 1)), lastLine), again);
  });
  return finishWithStall(body, stall, 'lsu');
}
