import { ensureSyntaxTree } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { classHighlighter, highlightTree } from '@lezer/highlight';
import { expect, it } from 'vitest';
import { languageOf } from './languages';

function tokensOf(path: string, doc: string) {
  const state = EditorState.create({ doc, extensions: languageOf(path).support() });
  const tokens: Record<string, string> = {};
  highlightTree(ensureSyntaxTree(state, doc.length, Infinity)!, classHighlighter, (from, to, classes) => {
    tokens[doc.slice(from, to).trim()] = classes.split(' ')[0].replace('tok-', '');
  });
  return tokens;
}

it.each([
  ['a.cpp', 'class A {}; // why', { class: 'keyword', '// why': 'comment' }],
  ['main.rs', 'fn a() { loop {} } // why', { fn: 'keyword', loop: 'keyword', '// why': 'comment' }],
  [
    'start.S',
    '#include "a.h"\n.thumb\nloop: subs r0, #1 @ why\n  bne.n loop /* a\nb */',
    { '#include': 'meta', '.thumb': 'typeName', 'loop:': 'labelName', subs: 'keyword', '#1': 'number' },
  ],
  ['start.s', '  bne.n loop /* a\nb */\n  bx lr @ why', { 'bne.n': 'keyword', 'b */': 'comment', '@ why': 'comment' }],
  ['link.ld', '.text : { KEEP(*(.isr)) . = ALIGN(4); }', { '.text': 'typeName', KEEP: 'keyword', 4: 'number' }],
  ['/p/Makefile', 'ifdef A # why\nall: a.o\n\techo "a: b"', { ifdef: 'keyword', all: 'labelName', '"a: b"': 'string' }],
  ['board.yml', 'name: "a" # why', { name: 'propertyName', '"a"': 'string', '# why': 'comment' }],
])('highlights %s', (path, text, tokens) => {
  expect(tokensOf(path, text)).toMatchObject(tokens);
});
