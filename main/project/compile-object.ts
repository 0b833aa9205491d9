import { createHash } from 'node:crypto';
import { readFile, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { type Diagnostic, parseDiagnostics } from './diagnostics';
import { BuildError, isAssembly, runTool, type Toolchain } from './toolchain';
import { readIfThere, writeIfChanged, writeViaDraft } from './work-files';

export interface Compilation {
  toolchain: Toolchain;
  source: string;
  args: readonly string[];
  /** Where the compiler runs, and where objects are kept. */
  folder: string;
  /** Headers that the source could include. A new one may hide another of the same name. */
  headers: readonly string[];
  signal?: AbortSignal;
}

export interface CompiledObject {
  source: string;
  /** Undefined after an error. */
  object?: string;
  wasUpToDate: boolean;
  diagnostics: Diagnostic[];
  /** The source and what it includes, but for the compiler's own headers. Empty after an error. */
  inputs: string[];
}

/** Kept beside an object, to tell whether it is up to date. */
interface Receipt {
  inputs: string[];
  fingerprint: string;
  messages: string;
}

const hashOf = (data: string | Buffer) => createHash('sha256').update(data).digest('hex');

/** Compiles one source, unless the command, the source and all that it includes are as they were last time. */
export async function compileObject(compilation: Compilation): Promise<CompiledObject> {
  const { toolchain, source, args, folder, signal } = compilation;
  // Compilers hand the bare name to their later stages, which would read it as a file of options.
  if (path.basename(source).startsWith('@')) throw new BuildError(`${source} cannot be built: its name starts with @`);
  const stem = path.join(folder, `${path.parse(source).name}-${hashOf(source).slice(0, 8)}`);
  const [object, receiptFile] = [`${stem}.o`, `${stem}.json`];

  const receipt = await readReceipt(receiptFile);
  if (receipt && receipt.fingerprint === (await fingerprintOf(compilation, receipt.inputs, object))) {
    const { messages, inputs } = receipt;
    return { source, object, wasUpToDate: true, diagnostics: parseDiagnostics(messages, folder), inputs };
  }

  const started = Date.now();
  const { succeeded, messages, rule } = await writeViaDraft(object, async (draft) => {
    const ruleFile = `${draft}.d`;
    const command = toolchain.compile(source, [...args, '-MMD', '-MT', 'object', '-MF', ruleFile, '-o', draft]);
    const outcome = await runTool(command, folder, signal).catch(async (error: unknown) => {
      await rm(ruleFile, { force: true });
      throw error;
    });
    const rule = (await readIfThere(ruleFile))?.toString() ?? '';
    await rm(ruleFile, { force: true });
    return { ...outcome, rule };
  });
  const result = { source, wasUpToDate: false, diagnostics: parseDiagnostics(messages, folder) };
  if (!succeeded) return { ...result, inputs: [] };

  const inputs = [...new Set([source, ...prerequisitesOf(rule).map((file) => path.resolve(folder, file))])];
  const fingerprint = await fingerprintOf(compilation, inputs, object);
  if (fingerprint && !(await anyChangedSince(started, inputs)) && !(await hasUnlistedInputs(source))) {
    await writeIfChanged(receiptFile, JSON.stringify({ inputs, fingerprint, messages } satisfies Receipt));
  }
  return { ...result, object, inputs };
}

async function readReceipt(file: string): Promise<Receipt | undefined> {
  try {
    const receipt = JSON.parse(await readFile(file, 'utf8')) as Receipt;
    return Array.isArray(receipt.inputs) ? receipt : undefined;
  } catch {
    return undefined;
  }
}

/** By content, since modification times mislead after a checkout or a copy. Undefined if a file is missing. */
async function fingerprintOf(
  { toolchain, source, args, headers }: Compilation,
  inputs: readonly string[],
  object: string,
): Promise<string | undefined> {
  const contents = await Promise.all([object, ...inputs].map(readIfThere));
  if (!contents.every((content) => content !== undefined)) return undefined;
  const names = new Set(inputs.map((file) => path.basename(file)));
  const namesakes = headers.filter((file) => names.has(path.basename(file)));
  return hashOf(JSON.stringify([toolchain.version, toolchain.compile(source, args), namesakes, contents.map(hashOf)]));
}

/** A file that was saved while the compiler ran may not be the one that it read. */
async function anyChangedSince(moment: number, files: readonly string[]): Promise<boolean> {
  const times = await Promise.all(files.map(async (file) => Math.floor((await stat(file)).mtimeMs)));
  return times.some((time) => time > moment && time <= Date.now());
}

/** The compiler lists what the preprocessor read, but not what the assembler did. */
async function hasUnlistedInputs(source: string): Promise<boolean> {
  return (isAssembly(source) ? /\.(incbin|include)\b/ : /\.incbin\b/).test(await readFile(source, 'latin1'));
}

/** The files after the colon of a rule for Make. */
function prerequisitesOf(rule: string): string[] {
  const words = rule.replace(/^object:|\\\r?\n/g, ' ').match(/(?:\\ |[^ \t\r\n])+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #:])/g, '$1').replaceAll('$$', '$'));
}
