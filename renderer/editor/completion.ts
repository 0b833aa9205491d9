import {
  completeAnyWord,
  type Completion,
  type CompletionResult,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { CSymbol, DeviceSymbols } from '../../main/protocol/document';

const validFor = /^\w*$/;
const longestDetail = 28;

/** A field's `_Pos` and `_Msk` come after the fields themselves. */
const toOption = ({ name, kind, detail = '', about }: CSymbol): Completion => ({
  label: name,
  detail: detail.length > longestDetail ? `${detail.slice(0, longestDetail - 1)}…` : detail,
  info: about,
  boost: kind === 'peripheral' ? 2 : /_(Pos|Msk|BASE)$/.test(name) ? -2 : 0,
});

/** The registers behind a peripheral's name, a pointer that the file declares, or a macro that stands for either. */
function registersOf(name: string, source: string, { members, pointers }: DeviceSymbols): CSymbol[] | undefined {
  const meant = new RegExp(`^\\s*#\\s*define\\s+${name}\\s+\\(?(\\w+)`, 'm').exec(source)?.[1] ?? name;
  const declared = new RegExp(`(\\w+_Type\\w*)\\s*\\*\\s*(?:const\\s+)?${meant}\\b`);
  const type = Object.hasOwn(pointers, meant) ? pointers[meant] : declared.exec(source)?.[1];
  return type === undefined ? undefined : members[type];
}

/** For C and C++: the names in `device.h`, and the words of the file. */
export function deviceCompletion(symbolsNow: () => Promise<DeviceSymbols | undefined>): CompletionSource {
  return async (context): Promise<CompletionResult | null> => {
    const { state, pos, explicit } = context;
    if (/Comment|String|CharLiteral/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
    const [, owner, typed] = /(?:(\w+)\s*->\s*)?(\w*)$/.exec(context.matchBefore(/[\w\s>-]*/)?.text ?? '') ?? [];
    if (/^\d/.test(typed) || (owner === undefined && typed.length < 2 && !explicit)) return null;
    const from = pos - typed.length;
    const symbols = await symbolsNow();
    const registers = symbols && owner !== undefined ? registersOf(owner, state.doc.toString(), symbols) : undefined;
    if (registers) return { from, options: registers.map(toOption), validFor };

    const isMember = /(->|\.)$/.test(state.sliceDoc(Math.max(0, from - 2), from));
    const globals = isMember ? [] : (symbols?.globals ?? []);
    // Among so many names, nearly any few letters would match one somewhere.
    const start = typed.slice(0, 2).toUpperCase();
    const startsRight = (name: string) => name.slice(0, start.length).toUpperCase() === start;
    const offered = globals.filter(({ name }) => startsRight(name));
    const known = new Set(offered.map(({ name }) => name));
    const words = (await completeAnyWord(context))?.options ?? [];
    const own = words.filter(({ label }) => startsRight(label) && !known.has(label) && !/^\d/.test(label));
    const options = [...own.map((word) => ({ ...word, boost: 1 })), ...offered.map(toOption)];
    return { from, options, validFor: (text) => validFor.test(text) && startsRight(text) };
  };
}
