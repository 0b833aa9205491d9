/** Lines `from` up to `to` of one text. */
type Span = [from: number, to: number];

/** Where each line of a span is, or −1 if it is there more than once. */
function placesIn(lines: readonly string[], [from, to]: Span): Map<string, number> {
  const places = new Map<string, number>();
  for (let at = from; at < to; at++) places.set(lines[at], places.has(lines[at]) ? -1 : at);
  return places;
}

/** A pair of equal lines to divide the spans at. One that each has only once is the surest. */
function anchorOf(before: readonly string[], old: Span, after: readonly string[], now: Span) {
  const [oldPlaces, newPlaces] = [placesIn(before, old), placesIn(after, now)];
  const shared = [...oldPlaces].filter(([line]) => newPlaces.has(line));
  const unique = shared.filter(([line, at]) => at >= 0 && newPlaces.get(line) !== -1);
  if (unique.length === 0) {
    const line = shared.at(0)?.[0];
    return line === undefined ? undefined : [before.indexOf(line, old[0]), after.indexOf(line, now[0])];
  }
  // The median shift is that of a line which has stayed among its neighbours, rather than been moved.
  const pairs = unique.map(([line, at]) => [at, newPlaces.get(line) ?? 0]);
  return pairs.sort(([a, b], [c, d]) => b - a - (d - c))[pairs.length >> 1];
}

/** Past this many lines looked at, what is still unmatched counts as rewritten. */
const mostWork = 2_000_000;

/** For each line of `after`, the index of the line of `before` that it still is, or −1. The indexes only rise. */
export function matchLines(before: readonly string[], after: readonly string[]): Int32Array {
  const origins = new Int32Array(after.length).fill(-1);
  const pending = [[0, before.length, 0, after.length]];
  let work = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    let [oldFrom, oldTo, from, to] = next;
    while (oldFrom < oldTo && from < to && before[oldFrom] === after[from]) origins[from++] = oldFrom++;
    while (oldFrom < oldTo && from < to && before[oldTo - 1] === after[to - 1]) origins[--to] = --oldTo;
    if (oldFrom === oldTo || from === to || work > mostWork) continue;
    work += oldTo - oldFrom + to - from;
    const anchor = anchorOf(before, [oldFrom, oldTo], after, [from, to]);
    if (anchor) pending.push([oldFrom, anchor[0], from, anchor[1]], [anchor[0], oldTo, anchor[1], to]);
  }
  return origins;
}
