<!-- @component What a row of a `ValueTree` shows. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ValueRow } from '../../main/protocol/values';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import ScopedName from '../widgets/ScopedName.svelte';

  interface Props {
    row: ValueRow;
    changed: boolean;
    /** The part that `editor` stands in for. */
    editing: 'name' | 'value' | undefined;
    editor: Snippet<[row: ValueRow]>;
    onmenu(button: Element): void;
  }

  let { row, changed, editing, editor, onmenu }: Props = $props();

  /** In characters. A summary gives way to the name sooner, since the row can be opened. */
  const wanted = $derived(Math.min(row.text.length, row.expandable ? 3 : Infinity));
  const absent = $derived(row.problem !== undefined || row.text.startsWith('<'));

  function onclick(event: MouseEvent & { currentTarget: Element }) {
    event.stopPropagation();
    onmenu(event.currentTarget);
  }
</script>

<i class:open={row.expanded}>
  {#if row.expandable}<Icon name="chevron" size={11} />{/if}
</i>
{#if editing !== 'name'}<span class="name"><ScopedName name={row.name} /></span>{/if}
{#if editing}
  {@render editor(row)}
{:else}
  <span class="value truncate" style:--length={wanted}>
    <span class:changed class:halted={app.halted} class:absent>{row.text}</span>
  </span>
  <span class="type truncate">{row.type}</span>
  {#if row.expression ?? row.problem}
    <button tabindex="-1" aria-label="Actions for {row.name}" title="Plot, watch, edit and more" {onclick}>
      <Icon name="menu" size={11} />
    </button>
  {/if}
{/if}

<style>
  i {
    display: flex;
    flex: 0 0 13px;
    color: var(--muted);
    rotate: -90deg;
    justify-content: center;
  }

  i.open {
    rotate: none;
  }

  .name {
    display: flex;
    flex: 0 1 auto;
    min-width: 2ch;
    margin-right: 6px;
    color: var(--code-function);
    font-family: var(--sans);
  }

  /* A short value keeps its room, and a long one gives way to the name. */
  .value {
    flex: 1 1 0;
    min-width: min(50%, var(--length) * 1ch + 2px);
    text-align: right;
  }

  .value span {
    border-radius: 3px;
  }

  .absent {
    color: var(--faint);
    font-style: italic;
  }

  .type {
    display: none;
    flex: 0 0 28%;
    padding-left: 10px;
    color: var(--faint);
  }

  button {
    display: none;
    flex: 0 0 17px;
    justify-content: flex-end;
    color: var(--muted);
  }

  :global([role='treeitem']:hover) > button {
    display: flex;
  }

  @container (min-width: 380px) {
    .type {
      display: block;
    }
  }
</style>
