<!-- @component Rows of values as a tree, which the arrow keys move through. -->
<script lang="ts">
  import type { ValueRow } from '../../main/protocol/values';
  import { app } from '../state/app.svelte';
  import { openMenu } from '../widgets/menu.svelte';
  import { expanded, watches } from './options.svelte';
  import { detailsOf, menuFor } from './row-menu';
  import ValueLine from './ValueLine.svelte';

  interface Props {
    label: string;
    rows: ValueRow[];
    changed: ReadonlySet<string>;
    /** In which the rows' expressions are meant. */
    frame: number | 'globals';
    areWatches?: boolean;
  }

  let { label, rows, changed, frame, areWatches = false }: Props = $props();
  const id = $props.id();
  let tree = $state<HTMLElement>();
  let chosenKey = $state<string>();
  let draft = $state<{ key: string; part: 'name' | 'value'; text: string; refused?: boolean }>();

  const at = $derived(
    Math.max(
      0,
      rows.findIndex(({ key }) => key === chosenKey),
    ),
  );
  const isWatch = (row: ValueRow) => areWatches && row.depth === 0;
  const elementAt = (index: number) => document.getElementById(`${id}-${index}`);

  function choose(index: number) {
    if (rows[index] === undefined) return;
    chosenKey = rows[index].key;
    elementAt(index)?.scrollIntoView({ block: 'nearest' });
  }

  function toggle(row: ValueRow) {
    if (row.expanded) expanded.remove(row.key);
    else if (row.expandable) expanded.add(row.key);
  }

  function edit({ key, text, editable }: ValueRow) {
    // What follows a character's code or a pointer's address is only a remark, and a string is not the pointer.
    if (editable) draft = { key, part: 'value', text: /^["<]/.test(text) ? '' : text.replace(/ ['<].*/s, '') };
  }

  function rename({ key, name }: ValueRow) {
    draft = { key, part: 'name', text: name };
  }

  async function finish(event: KeyboardEvent, row: ValueRow) {
    const typed = draft;
    if (!typed || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    const text = event.key === 'Enter' ? typed.text.trim() : '';
    if (text && typed.part === 'name') watches.all = watches.all.map((each) => (each === row.name ? text : each));
    else if (text) {
      const result = await app.request('values.assign', { frame, to: row.expression ?? '', from: text });
      if (!result?.ok) return void (typed.refused = true);
    }
    tree?.focus();
  }

  function showMenu(where: MouseEvent | Element, row: ValueRow) {
    chosenKey = row.key;
    const items = menuFor(row, () => edit(row), isWatch(row) ? () => rename(row) : undefined);
    if (row.expression ?? row.problem) openMenu(where, items, row.name);
  }

  function onkeydown(event: KeyboardEvent) {
    const row = rows[at];
    if (event.target !== tree || event.ctrlKey || event.metaKey || event.altKey) return;
    const moves: Record<string, number | undefined> = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      Home: 0,
      End: rows.length - 1,
    };
    const { key } = event;
    if (moves[key] !== undefined) choose(moves[key]);
    else if (key === (row.expanded ? 'ArrowLeft' : row.expandable && 'ArrowRight') || key === ' ') toggle(row);
    else if (key === 'ArrowRight') choose(row.expanded ? at + 1 : at);
    else if (key === 'ArrowLeft') choose(rows.findLastIndex(({ depth }, index) => index < at && depth < row.depth));
    else if (key === 'Enter' || key === 'F2')
      (row.editable ? edit : isWatch(row) && !row.expandable ? rename : toggle)(row);
    else if (key === 'ContextMenu' || (key === 'F10' && event.shiftKey)) showMenu(elementAt(at) ?? tree!, row);
    else if ((key === 'Delete' || key === 'Backspace') && isWatch(row)) watches.remove(row.name);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  function takeFocus(input: HTMLInputElement) {
    input.focus();
    input.select();
  }
</script>

{#snippet editor(row: ValueRow)}
  {#if draft}
    <input
      aria-label="New {draft.part === 'name' ? 'expression for' : 'value of'} {row.name}"
      aria-invalid={draft.refused}
      spellcheck="false"
      bind:value={draft.text}
      onkeydown={(event) => finish(event, row)}
      onblur={() => queueMicrotask(() => (draft = undefined))}
      {@attach takeFocus}
    />
  {/if}
{/snippet}

{#if rows.length > 0}
  <div
    bind:this={tree}
    class="mono"
    role="tree"
    aria-label={label}
    aria-activedescendant="{id}-{at}"
    tabindex="0"
    {onkeydown}
  >
    {#each rows as row, index (`${row.key}\n${index}`)}
      {@const editing = draft?.key === row.key ? draft.part : undefined}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
      <div
        id="{id}-{index}"
        role="treeitem"
        aria-label={row.text ? `${row.name} = ${row.text}` : row.name}
        aria-level={row.depth + 1}
        aria-expanded={row.expandable ? row.expanded : undefined}
        aria-selected={index === at}
        title={detailsOf(row)}
        style:--depth={Math.min(row.depth, 8)}
        onclick={({ detail }) => {
          chosenKey = row.key;
          if (detail === 1 && !editing) toggle(row);
        }}
        ondblclick={() => editing || (row.problem && isWatch(row) ? rename : edit)(row)}
        oncontextmenu={(event) => showMenu(event, row)}
      >
        <ValueLine {row} changed={changed.has(row.key)} {editing} {editor} onmenu={(button) => showMenu(button, row)} />
      </div>
    {/each}
  </div>
{/if}

<style>
  [role='tree'] {
    outline: 0;
    font-size: 11px;
  }

  [role='treeitem'] {
    display: flex;
    align-items: center;
    height: 19px;
    padding: 0 6px 0 calc(3px + 9px * var(--depth));
    cursor: default;
    user-select: none;
    scroll-margin-top: 24px;
  }

  [role='treeitem']:hover {
    background: var(--hover);
  }

  [role='tree']:focus [aria-selected='true'] {
    background: var(--accent-soft);
  }

  [role='tree']:focus-visible [aria-selected='true'] {
    box-shadow: inset 0 0 0 1px var(--accent);
  }

  input {
    flex: 1 1 0;
    width: 0;
    min-width: 45%;
    height: 17px;
    padding: 0 4px;
    border-radius: 3px;
    background: var(--control);
  }

  input[aria-invalid='true'] {
    outline: 2px dashed var(--error);
    background: var(--error-soft);
  }
</style>
