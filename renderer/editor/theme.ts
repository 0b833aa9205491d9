import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.processingInstruction, tags.meta], color: 'var(--code-keyword)' },
  { tag: tags.typeName, color: 'var(--code-type)' },
  {
    tag: [
      tags.function(tags.variableName),
      tags.function(tags.definition(tags.variableName)),
      tags.definition(tags.propertyName),
      tags.labelName,
    ],
    color: 'var(--code-function)',
  },
  { tag: tags.attributeName, color: 'var(--code-string)' },
  { tag: [tags.number, tags.bool, tags.null, tags.escape], color: 'var(--code-literal)' },
  { tag: [tags.string, tags.character], color: 'var(--code-string)' },
  { tag: tags.comment, color: 'var(--code-comment)' },
]);

const control = { background: 'var(--control)', border: '1px solid var(--border)', borderRadius: '4px' };
const squiggle = (colour: string) => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy var(--${colour}) 1px`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
});

const text = {
  // The tooltips' host shares this theme.
  '&': { fontSize: '12px' },
  '&.cm-editor': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '18px' },
  '.cm-content:focus-visible': { outline: 'none' },
  '.cm-cursor, .cm-dropCursor': { borderLeft: '2px solid var(--text)' },
  '.cm-selectionBackground': { background: 'var(--hover)' },
  '&.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: 'var(--accent)',
    opacity: '0.28',
  },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--faint)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { padding: '0 2px 0 8px' },
  '.cm-activeLineGutter': { background: 'none' },
  '.cm-lineNumbers .cm-activeLineGutter': { color: 'var(--text)' },
  '.cm-foldGutter [title="Fold line"]': { opacity: '0' },
  '.cm-gutters:hover [title="Fold line"]': { opacity: '1' },
  '.cm-foldPlaceholder': { ...control, padding: '0 4px', color: 'var(--muted)' },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: 'var(--accent-soft)' },
  '.cm-searchMatch': { background: 'var(--warning-soft)' },
  '.cm-searchMatch-selected': { outline: '1px solid var(--warning)' },
  '.cm-specialChar': { color: 'var(--error)' },
  '.cm-lintRange-error': squiggle('error'),
  '.cm-lintRange-warning': squiggle('warning'),
  '.cm-lintRange-info': squiggle('faint'),
};

const panels = {
  '.cm-panels': { background: 'var(--header)', color: 'var(--text)', zIndex: '1' },
  '.cm-panels-top': { borderBottom: '1px solid var(--rule)' },
  '.cm-panels-bottom': { borderTop: '1px solid var(--rule)' },
  '.cm-textfield, .cm-button, .cm-button:active': { ...control, fontSize: '11px' },
  '.cm-button': { padding: '2px 7px' },
  '.cm-button, .cm-panel.cm-search label': { textTransform: 'capitalize' },
  '.cm-panel.cm-search': { paddingRight: '22px' },
  '.cm-panel.cm-search label': {
    display: 'inline-flex',
    alignItems: 'center',
    verticalAlign: 'middle',
    fontSize: '11px',
  },
  '.cm-panel.cm-search [name=select]': { display: 'none' },
  '.cm-panel.cm-search [name=close], .cm-dialog-close': { top: '3px', color: 'var(--muted)', fontSize: '15px' },
  '.cm-dialog label': { fontSize: '11px' },
};

const tooltips = {
  '.cm-tooltip': { ...control, color: 'var(--text)', boxShadow: 'var(--shadow)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { maxHeight: '200px', fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { display: 'flex', padding: '0 8px', lineHeight: '20px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent-soft)', color: 'var(--text)' },
  '.cm-completionMatchedText': { color: 'var(--accent)', fontWeight: '600', textDecoration: 'none' },
  '.cm-completionDetail': { marginLeft: 'auto', paddingLeft: '16px', color: 'var(--muted)', fontStyle: 'normal' },
  '.cm-tooltip.cm-completionInfo': { padding: '4px 8px', fontFamily: 'var(--sans)' },
  '.cm-diagnostic': { maxWidth: '60ch' },
  '.cm-diagnostic-error': { borderLeft: '3px solid var(--error)' },
  '.cm-diagnostic-warning': { borderLeft: '3px solid var(--warning)' },
};

/** Every colour is one of the window's, so this serves both themes. */
export const theme: Extension = [syntaxHighlighting(colours), EditorView.theme({ ...text, ...panels, ...tooltips })];
