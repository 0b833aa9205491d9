import { syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { type EditorView, hoverTooltip, type Tooltip } from '@codemirror/view';
import { mount, unmount } from 'svelte';
import { longestKey } from '../../main/protocol/values';
import { debug } from '../debug/debug.svelte';
import { app } from '../state/app.svelte';
import { sourceNamesOf } from '../workspace/source-paths';
import HoverCard from './HoverCard.svelte';
import { inHex } from './options.svelte';

type SyntaxNode = ReturnType<typeof syntaxTree>['topNode'];

const names = ['Identifier', 'FieldIdentifier', 'this'];
const accesses = ['FieldExpression', 'ScopedIdentifier'];

/** `a.b[i].c` for the `c` of it, and `a.b` for the `b`. Undefined unless the node is a name. */
function expressionAround(node: SyntaxNode): SyntaxNode | undefined {
  if (!names.includes(node.name)) return undefined;
  let whole = node;
  while (whole.parent && accesses.includes(whole.parent.name) && whole.parent.to === whole.to) whole = whole.parent;
  // A member's declaration, or its name in an initialiser, is not the variable of the same name.
  return whole.name === 'FieldIdentifier' || whole.to - whole.from > longestKey / 2 ? undefined : whole;
}

async function tooltipAt({ state }: EditorView, position: number, side: -1 | 1, path: string): Promise<Tooltip | null> {
  const name = syntaxTree(state).resolveInner(position, side);
  const whole = app.inspection && expressionAround(name);
  if (!whole) return null;
  let scope: SyntaxNode | null = whole;
  while (scope && scope.name !== 'FunctionDefinition') scope = scope.parent;
  const rows = await app.request('values.hover', {
    expression: state.sliceDoc(whole.from, whole.to),
    frame: debug.frameIndex,
    inHex: inHex.value,
    files: sourceNamesOf(path),
    lines: scope ? [state.doc.lineAt(scope.from).number, state.doc.lineAt(scope.to).number] : undefined,
  });
  if (!rows?.length) return null;
  const create = () => {
    const dom = document.createElement('div');
    const card = mount(HoverCard, { target: dom, props: { rows } });
    return { dom, destroy: () => void unmount(card) };
  };
  return { pos: name.from, end: name.to, above: true, create };
}

/** Shows the value of the name under the pointer. */
export function valueHover(path: string): Extension {
  return hoverTooltip((view, position, side) => tooltipAt(view, position, side, path), { hideOnChange: true });
}
