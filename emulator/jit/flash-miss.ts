import { Layout } from '../memory/linear-memory';
import { FlashWord, LINE_SHIFT, NO_LINE } from '../timing/flash-accelerator';
import { CacheLayout, SUPERSEDED } from '../timing/line-cache';
import { afterStall, budgetIn, Exchange, readExchange, type StallCause, writeExchange } from './exchange';
import { addToCounter } from './meters';
import { type Code, i32, i64, local, returns, select, type Value, ValueType } from './wasm/code';
import { FunctionBody } from './wasm/function-body';

const read = (word: number) => i32.load(0, Layout.flash + 4 * word);
const write = (word: number, value: Value) => i32.store(0, Layout.flash + 4 * word, value);
const placeOf = (line: Value) => (typeof line === 'number' ? 4 * line : i32.shl(line, 2));

export const lastUseOf = (cache: number, line: Value): Code => i32.load(placeOf(line), cache + CacheLayout.lastUses);
export const oldestUse = (cache: number): Code => i32.load(0, cache + CacheLayout.oldest);
export const supersede = (cache: number, use: Code): Code => i32.store8(use, cache + CacheLayout.uses, SUPERSEDED);

/** The end of `LineCache.use`. `spare` is a local to work in. */
export function numberUse(cache: number, line: Value, spare: number): Code {
  const next = local.tee(spare, i32.add(i32.load(0, cache + CacheLayout.latest), 1));
  return (
    i32.store(0, cache + CacheLayout.latest, next) +
    i32.store(placeOf(line), cache + CacheLayout.lastUses, local.get(spare))
  );
}

/** Looks at eight uses at a time, which spares the host most of the branches that it would mispredict. */
function dropOldest(body: FunctionBody, cache: number): void {
  const [use, passed] = [0, 0].map(() => body.declare(ValueType.i32));
  body.emit(local.set(use, oldestUse(cache)));
  body.loop((again) => {
    const standing = i64.xor(i64.load(local.get(use), cache + CacheLayout.uses), i64.const(-1));
    body.emit(local.set(use, i32.add(local.get(use), local.tee(passed, i32.shrU(i32.wrap(i64.ctz(standing)), 3)))));
    body.branchIf(i32.eq(local.get(passed), 8), again);
  });
  body.emit(i32.store(0, cache + CacheLayout.oldest, i32.add(local.get(use), 1)));
}

/** `LineCache.use` if the `FlashWord` says that the cache is on, after `whenMissed` if the line is not held. */
function lookUp(body: FunctionBody, cache: number, enabled: number, line: Code, whenMissed: () => void): void {
  const use = body.declare(ValueType.i32);
  body.block((done) => {
    body.when(
      i32.ltU(local.tee(use, lastUseOf(cache, line)), oldestUse(cache)),
      () => {
        whenMissed();
        body.branchIf(i32.eqz(read(enabled)), done);
        dropOldest(body, cache);
      },
      () => body.emit(supersede(cache, local.get(use))),
    );
    body.emit(numberUse(cache, line, use));
  });
}

/** The end of a function for `Cycles.stallIn`. */
function finishWithStall(body: FunctionBody, stall: number, cause: StallCause): Code {
  const [ticks, counter, cycles] = [local.get(0), local.get(3), i64.fromU(local.get(stall))];
  body.when(counter, () => body.emit(addToCounter(counter, cycles)));
  body.emit(returns(afterStall(ticks, cycles, cause)));
  return body.finish();
}

/** `FlashAccelerator.fetch`, given the sum of the first and last line, and the cycles that are not yet in the ticks. */
export function fetchFlashBody(): Code {
  const cache = Layout.instructionCache;
  const body = new FunctionBody(4);
  const [ticks, sum, debt] = [0, 1, 2].map(local.get);
  const [stall, busyFor, left] = [0, 0, 0].map(() => body.declare(ValueType.i32));
  const [first, budget] = [i32.shrU(sum, 1), local.get(left)];
  const readLine = (line: Code) => {
    const next = i32.add(line, 1);
    const wait = select(i32.eq(line, read(FlashWord.ahead)), 0, read(FlashWord.waitStates));
    body.emit(local.set(busyFor, i32.sub(budget, readExchange(Exchange.aheadReadyAt))));
    const start = select(i32.gtS(local.get(busyFor), local.get(stall)), local.get(busyFor), local.get(stall));
    body.emit(local.set(stall, i32.add(start, wait)), write(FlashWord.current, line), write(FlashWord.ahead, NO_LINE));
    body.when(i32.and(read(FlashWord.prefetch), i32.ltU(lastUseOf(cache, next), oldestUse(cache))), () => {
      const ready = i32.sub(i32.sub(i32.sub(budget, read(FlashWord.waitStates)), 1), local.get(stall));
      body.emit(write(FlashWord.ahead, next), writeExchange(Exchange.aheadReadyAt, ready));
    });
  };
  const fetchLine = (line: Code) =>
    lookUp(body, cache, FlashWord.instructionCache, line, () =>
      body.when(i32.ne(line, read(FlashWord.current)), () => readLine(line)),
    );
  body.emit(local.set(left, i32.sub(budgetIn(ticks), debt)));
  fetchLine(first);
  body.rarely(i32.and(sum, 1), () => fetchLine(i32.add(first, 1)));
  return finishWithStall(body, stall, 'cpi');
}

/** `FlashAccelerator.read`, given the offset in flash and the bytes. */
export function readFlashBody(): Code {
  const body = new FunctionBody(4);
  const [first, bytes] = [1, 2].map(local.get);
  const last = i32.sub(i32.add(first, bytes), 1);
  const [line, stall] = [0, 0].map(() => body.declare(ValueType.i32));
  body.emit(local.set(line, i32.shrU(first, LINE_SHIFT)));
  body.loop((again) => {
    lookUp(body, Layout.dataCache, FlashWord.dataCache, local.get(line), () =>
      body.emit(local.set(stall, i32.add(local.get(stall), read(FlashWord.waitStates)))),
    );
    body.branchIf(i32.leU(local.tee(line, i32.add(local.get(line), 1)), i32.shrU(last, LINE_SHIFT)), again);
  });
  return finishWithStall(body, stall, 'lsu');
}
