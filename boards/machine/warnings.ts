const MOST_WARNINGS = 100;

/** Passes each text on once, and only so many, so that firmware in a loop cannot flood the user. */
export function distinctWarnings(report: (text: string) => void): (text: string) => void {
  const seen = new Set<string>();
  return (text) => {
    if (seen.size > MOST_WARNINGS || seen.has(text)) return;
    seen.add(text);
    report(seen.size > MOST_WARNINGS ? `There are more than ${MOST_WARNINGS} warnings; the rest are not shown` : text);
  };
}
