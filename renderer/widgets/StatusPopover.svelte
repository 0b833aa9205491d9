<!-- @component A reading in the status bar, which opens a card above it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    id: string;
    label: string;
    hint: string;
    reading: Snippet;
    children: Snippet;
  }

  let { id, label, hint, reading, children }: Props = $props();
  let open = $state(false);
</script>

<button aria-label={label} title={hint} popovertarget={id}>{@render reading()}</button>
<div {id} popover="auto" onbeforetoggle={({ newState }) => (open = newState === 'open')}>
  <!-- Closed, it costs nothing to keep up to date. -->
  {#if open}
    <h2 class="caption">{label}</h2>
    {@render children()}
  {/if}
</div>

<style>
  button {
    display: flex;
    flex: none;
    align-items: center;
    gap: 5px;
    height: 20px;
    padding: 0 6px;
    border-radius: 4px;
  }

  button:hover {
    background: var(--hover);
  }

  div {
    inset: auto 8px 28px auto;
    padding: 8px 12px;
    border: 1px solid var(--border);
    border-radius: 6px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: var(--text);
  }

  h2 {
    margin: 0;
  }

  div > :global(p) {
    max-width: 280px;
    margin: 6px 0 0;
    color: var(--muted);
    font-size: 11px;
    white-space: normal;
  }
</style>
