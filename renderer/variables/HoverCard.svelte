<script lang="ts">
  import type { ValueRow } from '../../main/protocol/values';
  import { revealPanel } from '../dock/dock';
  import { hex } from '../format';
  import { showInMemory } from '../memory/place.svelte';
  import { plot } from '../plots/plotted.svelte';
  import { addWatch } from './options.svelte';

  let { rows }: { rows: ValueRow[] } = $props();

  const mostParts = 15;
  const [root, ...parts] = $derived(rows);

  function watch() {
    addWatch(root.name);
    revealPanel('variables', true);
  }
</script>

<div class="card" role="tooltip">
  <div class="mono truncate">
    <span class="name">{root.name}</span>{#if !root.text.startsWith('{')}&nbsp;= <b>{root.text}</b>{/if}
  </div>
  {#if parts.length > 0 && !root.text.startsWith('"')}
    <dl class="mono">
      {#each parts.slice(0, mostParts) as { name, text }, index (index)}
        <dt class="name truncate">{name}</dt>
        <dd class="truncate">{text}</dd>
      {/each}
      {#if parts.length > mostParts}<dt>…</dt>{/if}
    </dl>
  {/if}
  <div class="foot">
    <span class="truncate">{root.type}{root.address === undefined ? '' : ` at ${hex(root.address)}`}</span>
    <button class="small-button" onclick={watch}>Watch</button>
    {#if root.plottable}<button class="small-button" onclick={() => plot(root.plottable ?? '')}>Plot</button>{/if}
    {#if root.address !== undefined}<button class="small-button" onclick={() => showInMemory(root)}>Memory</button>{/if}
  </div>
</div>

<style>
  .card {
    max-width: 460px;
    padding: 6px 8px;
    font: 12px/1.5 var(--sans);
  }

  .name {
    color: var(--code-function);
  }

  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    column-gap: 12px;
    margin: 0 0 0 12px;
  }

  dd {
    margin: 0;
  }

  .foot {
    display: flex;
    align-items: center;
    gap: 4px;
    margin-top: 5px;
    padding-top: 5px;
    border-top: 1px solid var(--border);
  }

  .foot span {
    margin-right: auto;
    padding-right: 8px;
    color: var(--muted);
    font-size: 11px;
  }
</style>
