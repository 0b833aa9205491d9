/** What a terminal would obey, and the marks that reorder a line. Firmware can put any of them in a symbol's name. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export function printable(line: string): string {
  return line.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Says something of our own, in just as many lines as are given. Standard output is not ours to write on. */
export function tell(...lines: string[]): void {
  process.stderr.write(`tailchain: ${lines.map(printable).join('\n')}\n`);
}
