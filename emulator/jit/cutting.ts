import { ControlFlow } from './control-flow';
import { addressAt, type Block, type Place, stepsOf, successorsOf } from './region';

/** A cut may give up this share of a region for the sake of fewer ways out. */
const SHORTEST_SHARE = 1 / 3;
/** In ways out: what it costs to cut a loop in two, or the copy of a function. */
const LOOP_COST = 3;
const COPY_COST = 8;

/**
 * Of code that is too long for a region, the part to keep. Each way out begins another region, and those would repeat
 * each other, so the cut goes where the paths have come together. `hasRun` says whether a place can be a way out.
 */
export function cutShort(
  blocks: ReadonlyMap<Place, Block>,
  entry: number,
  limit: number,
  hasRun: (place: Place) => boolean,
): Map<Place, Block> {
  const { ordered, loopHeads } = new ControlFlow(blocks, entry);
  const reached = new Set<Place>([entry]);
  const costOf = (place: Place) => (place === addressAt(place) ? 1 : COPY_COST);
  let [size, cost] = [0, 1];
  let best = { count: 0, cost: Infinity };
  for (const { block, latches, order } of ordered) {
    size += stepsOf(block).length;
    if (size > limit && best.count > 0) break;
    cost += (latches.length > 0 ? LOOP_COST : 0) - costOf(block.place);
    for (const place of successorsOf(block)) {
      if (!reached.has(place) && hasRun(place)) cost += costOf(place);
      reached.add(place);
    }
    for (const head of loopHeads) if (head.latches.at(-1)?.order === order) cost -= LOOP_COST;
    if (size >= SHORTEST_SHARE * limit && cost <= best.cost) best = { count: order + 1, cost };
  }
  return new Map(ordered.slice(0, best.count || undefined).map(({ block }) => [block.place, block]));
}
