const linesSampled = 2000;

/** One level of a text's indentation: a tab, or the commonest step between lines. Two spaces if it has none. */
export function indentationOf(lines: Iterable<string>): string {
  const steps = new Map<number, number>();
  let [sampled, tabbed, spaced, previous] = [0, 0, 0, 0];
  for (const line of lines) {
    if (++sampled > linesSampled) break;
    const depth = line.search(/[^ ]/);
    // The stars of a block comment stand one space in.
    if (line.trim() === '' || /^ +\*/.test(line)) continue;
    if (line[0] === '\t') tabbed++;
    else {
      if (depth > 0) spaced++;
      const step = depth - previous;
      if (step >= 2 && step <= 8) steps.set(step, (steps.get(step) ?? 0) + 1);
      previous = depth;
    }
  }
  const [commonest] = [...steps].sort(([a, aCount], [b, bCount]) => bCount - aCount || a - b);
  return tabbed > spaced ? '\t' : ' '.repeat(commonest?.[0] ?? 2);
}
