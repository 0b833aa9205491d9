<script lang="ts">
  import { onMount } from 'svelte';
  import { tree } from './tree.svelte';

  let { level, name = '' }: { level: number; name?: string } = $props();
  let input: HTMLInputElement;
  const labels = { file: 'Name of the new file', folder: 'Name of the new folder', rename: 'New name' };

  onMount(() => {
    input.focus();
    input.setSelectionRange(0, name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length);
  });

  function onkeydown(event: KeyboardEvent) {
    event.stopPropagation();
    if (event.key === 'Enter' && !event.isComposing) void tree.finishNaming(input.value.trim());
    if (event.key === 'Escape') tree.cancelNaming();
  }
</script>

<input
  bind:this={input}
  style:--indent="{level * 12 + 8}px"
  aria-label={labels[tree.naming?.kind ?? 'rename']}
  value={name}
  maxlength="255"
  spellcheck="false"
  {onkeydown}
  onblur={() => document.hasFocus() && setTimeout(() => input?.isConnected && (tree.naming = undefined))}
/>

<style>
  input {
    display: block;
    width: calc(100% - var(--indent));
    height: 22px;
    margin-left: var(--indent);
    padding: 0 4px;
    border-radius: 4px;
    background: var(--control);
  }
</style>
