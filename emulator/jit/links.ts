import { Layout, type LinearMemory } from '../memory/linear-memory';
import { Exchange, leaveAs, Left, writeExchange } from './exchange';
import { type Code, i32, local, returns, tailCallIndirect, ValueType } from './wasm/code';
import { FunctionBody } from './wasm/function-body';

const Word = { target: 0, context: 1, slot: 2 };
const LINK_WORDS = 4;
/** A bucket is one of the host's cache lines. */
const WAYS = 4;
const BUCKET_BITS = 13;
const BUCKET_WORDS = WAYS * LINK_WORDS;
const GOLDEN_RATIO = 0x9e37_79b1;

/** The function (ticks, depth, target, context) that goes on in the region for a Thumb address, or else leaves. */
export function goBody(regionType: number): Code {
  const [ticks, depth, target, context] = [0, 1, 2, 3].map(local.get);
  const body = new FunctionBody(4);
  const bucket = body.declare(ValueType.i32);
  const hash = i32.shrU(i32.mul(i32.add(target, context), GOLDEN_RATIO), 32 - BUCKET_BITS);
  body.emit(local.set(bucket, i32.mul(hash, 4 * BUCKET_WORDS)));
  for (let way = 0; way < WAYS; way++) {
    const word = (index: number) => i32.load(local.get(bucket), Layout.links + 4 * (way * LINK_WORDS + index));
    body.block((next) => {
      body.branchIf(i32.ne(word(Word.target), target), next);
      body.branchIf(i32.ne(word(Word.context), context), next);
      body.emit(tailCallIndirect(regionType, word(Word.slot), ticks, depth, target, context));
    });
  }
  body.emit(leaveAs(Left.missed), writeExchange(Exchange.target, target), writeExchange(Exchange.context, context));
  body.emit(returns(ticks));
  return body.finish();
}

/** The hash table in which `go` looks. It may forget a link, which the engine then puts back. */
export class Links {
  private readonly words: Int32Array;
  private evictions = 0;

  constructor(linear: LinearMemory) {
    this.words = linear.words(Layout.links, BUCKET_WORDS << BUCKET_BITS);
  }

  has(address: number, context: number): boolean {
    return this.search(this.bucketOf(address, context), address | 1, context) >= 0;
  }

  add(address: number, context: number, slot: number): void {
    if (this.has(address, context)) return;
    const bucket = this.bucketOf(address, context);
    const empty = this.search(bucket, 0, 0);
    const link = empty >= 0 ? empty : bucket + LINK_WORDS * (this.evictions++ % WAYS);
    this.words.set([address | 1, context, slot], link);
  }

  remove(address: number, context: number): void {
    const link = this.search(this.bucketOf(address, context), address | 1, context);
    if (link >= 0) this.words.fill(0, link, link + LINK_WORDS);
  }

  private bucketOf(address: number, context: number): number {
    return (Math.imul((address | 1) + context, GOLDEN_RATIO) >>> (32 - BUCKET_BITS)) * BUCKET_WORDS;
  }

  private search(bucket: number, target: number, context: number): number {
    const { words } = this;
    for (let link = bucket; link < bucket + BUCKET_WORDS; link += LINK_WORDS) {
      if (words[link + Word.target] === target && words[link + Word.context] === context) return link;
    }
    return -1;
  }
}
