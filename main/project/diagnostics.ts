import path from 'node:path';
import { BuildError } from './toolchain';

export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  message: string;
  /** `file` is absolute. Lines and columns count from 1, and the column is 1 where the tool gives none. */
  place?: { file: string; line: number; column: number };
  /** The lines that the tool printed beneath, such as the source with a caret. */
  detail: string[];
}

/** The compiler or the linker refused the program. */
export class CompileError extends BuildError {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join('\n'));
  }
}

const PLACED = /^(\S.*?):(\d+):(?:(\d+):)? (?:fatal )?(error|warning|note): (.*)$/i;
const UNPLACED = /^(?:\S.*?: )??(?:fatal )?(error|warning|note)(?:\[E\d+\])?: (.*)$/i;

/** GNU ld gives no severity for errors, and may start with its own name or an object's. */
const GNU_LD_PREFIX = /^(?:\S.*?[\\/-]ld(?:\.exe)?:(?!\d) ?)?(?:\.[\\/][^:]+\.o:(?![ (]))?/;
const BARE_PLACE = /^(\S.*?):(\d+):(?:(\d+):|\(\S+\):)? +(.*)$/;

/** LLD follows a message with `>>> referenced by main.c:3 (/folder/main.c:3)`. */
const LLD_PLACE = /^>>> (?:referenced by|defined at) (?:.*?:\d+ \((.*):(\d+)\)|(.*):(\d+))$/;

/** Rust follows one with ` --> src/main.rs:3:5`. */
const RUST_PLACE = /^ +--> (.*):(\d+):(\d+)$/;

/** Lines that only introduce or count others, and GNU ld's advice for systems that have an MMU. */
const NOISE = [
  /^(In file included from|\s+from) .*:\d+[:,]$/,
  /^\S.*: (In |At top level|At global scope|in function |Assembler messages).*:$/,
  /^\d+ (errors?|warnings?).* generated\.$|^compilation terminated\.$|^collect2(\.exe)?: /,
  /^warning: `.*` \(.*\) generated \d+ warnings?|^error: could not compile `/,
  /has a LOAD segment with RWX permissions$/,
];
const isNoise = (line: string) => NOISE.some((pattern) => pattern.test(line));

/** Reads what Clang, GCC, Rust, their assemblers or their linkers printed when run in `cwd`. */
export function parseDiagnostics(text: string, cwd: string): Diagnostic[] {
  const placeOf = (file: string, line: string, column = '1') => ({
    file: path.resolve(cwd, file),
    line: Number(line),
    column: Number(column),
  });
  const diagnostics: Diagnostic[] = [];
  const add = (severity: string, message: string, place?: Diagnostic['place']) =>
    diagnostics.push({ severity: severity.toLowerCase() as Diagnostic['severity'], message, place, detail: [] });

  for (const printed of text.split(/\r?\n/)) {
    if (printed === '' || isNoise(printed)) continue;
    const last = diagnostics.at(-1);
    const line = printed.replace(GNU_LD_PREFIX, '');
    const [placed, unplaced, bare] = [PLACED, UNPLACED, BARE_PLACE].map((pattern) => pattern.exec(line));
    if (last && /^(\s|>>>|\d+ \|)/.test(printed)) {
      const [, file, number, plainFile, plainNumber] = LLD_PLACE.exec(printed) ?? [];
      if (file ?? plainFile) last.place ??= placeOf(file ?? plainFile, number ?? plainNumber);
      const rust = RUST_PLACE.exec(printed);
      if (rust) last.place ??= placeOf(rust[1], rust[2], rust[3]);
      last.detail.push(printed);
    } else if (placed) add(placed[4], placed[5], placeOf(placed[1], placed[2], placed[3]));
    else if (unplaced) {
      // LLD puts a place in a linker script after the severity.
      const inner = BARE_PLACE.exec(unplaced[2]);
      add(unplaced[1], inner?.[4] ?? unplaced[2], inner ? placeOf(inner[1], inner[2]) : undefined);
    } else if (bare) {
      // With a column, it is GCC saying where a template was needed.
      add(bare[3] ? 'note' : 'error', bare[4], placeOf(bare[1], bare[2], bare[3]));
    } else add('error', line);
  }
  return diagnostics;
}

const FOLDER_CHANGE = /^\S+: (Entering|Leaving) directory [`'‘](.*)['’]$/;
const FROM_LINKER = /^\S.*?[\\/-]ld(\.exe)?:|undefined reference to|multiple definition of/;

const beginsDiagnostic = (line: string) =>
  !isNoise(line) && [PLACED, UNPLACED, FROM_LINKER].some((each) => each.test(line));

/** The same for all that a build command printed, of which most is no diagnostic. Make and Ninja say where they work. */
export function diagnosticsInLog(log: string, cwd: string): Diagnostic[] {
  const folders = [cwd];
  const diagnostics: Diagnostic[] = [];
  let lines: string[] = [];
  const flush = () => {
    diagnostics.push(...parseDiagnostics(lines.join('\n'), folders[0]));
    lines = [];
  };
  for (const line of log.split(/\r?\n/)) {
    const [, change, folder] = FOLDER_CHANGE.exec(line) ?? [];
    if (!(lines.length > 0 && /^(\s|>>>)/.test(line))) flush();
    if (change === 'Entering') folders.unshift(path.resolve(folders[0], folder));
    else if (change === 'Leaving' && folders.length > 1) folders.shift();
    else if (lines.length > 0 || beginsDiagnostic(line)) lines.push(line);
  }
  flush();
  return diagnostics;
}

/** `file:line:column: severity: message`, then the detail. */
export function formatDiagnostic(
  { severity, message, place, detail }: Diagnostic,
  showPath: (file: string) => string = String,
): string {
  const where = place ? `${showPath(place.file)}:${place.line}:${place.column}: ` : '';
  return [`${where}${severity}: ${message}`, ...detail].join('\n');
}
