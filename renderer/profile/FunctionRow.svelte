<script lang="ts">
  import { count, grouped, percentage } from '../format';
  import { causes } from '../performance/causes';
  import ScopedName from '../widgets/ScopedName.svelte';
  import { placeName, showCode } from './show-code';
  import { changeText, type Comparison } from './table';

  let { row, total, compared }: { row: Comparison; total: number; compared: boolean } = $props();

  const { name, now, before } = $derived(row);
  const where = $derived(now && placeName(now));
</script>

{#snippet change(now: number | undefined, before: number | undefined)}
  <td
    class:better={(now ?? 0) < (before ?? 0)}
    class:worse={(now ?? 0) > (before ?? 0)}
    title={before === undefined ? undefined : `Baseline: ${grouped(before)} cycles`}
  >
    {changeText(now, before)}
  </td>
{/snippet}

<tr class:idle={!now?.inclusiveCycles}>
  <th scope="row">
    {#if now && where}
      <button title="{name}, at {where}" onclick={() => showCode(now, true)}><ScopedName {name} /></button>
    {:else}<div title={name}><ScopedName {name} /></div>{/if}
  </th>
  <td title={now && grouped(now.cycles)}>{now ? count(now.cycles) : ''}</td>
  <td class="share" style:--share={(now?.cycles ?? 0) / (total || 1)}>{now ? percentage(now.cycles, total) : ''}</td>
  {#if compared}{@render change(now?.cycles, before?.cycles)}{/if}
  <td title={now && `${grouped(now.inclusiveCycles)} cycles, ${percentage(now.inclusiveCycles, total)}`}>
    {now ? count(now.inclusiveCycles) : ''}
  </td>
  <td>{now ? count(now.calls) : ''}</td>
  <td title={now?.perCall && `From ${grouped(now.perCall.min)} to ${grouped(now.perCall.max)} cycles`}>
    {now?.perCall ? count(Math.round(now.perCall.mean)) : ''}
  </td>
  {#if compared}{@render change(before?.perCall && now?.perCall?.mean, now?.perCall && before?.perCall?.mean)}{/if}
  <td>
    {#if now?.cycles}
      <div class="causes" title={causes.map(({ label, cycles }) => `${label}: ${grouped(cycles(now))}`).join('\n')}>
        {#each causes as { key, cycles } (key)}
          <i style:flex-grow={cycles(now)} style:background="var(--cause-{key})"></i>
        {/each}
      </div>
    {/if}
  </td>
  {#each causes as { key, cycles } (key)}<td class="wide">{now && cycles(now) ? count(cycles(now)) : ''}</td>{/each}
  <td class="lines" class:wide={compared}>{now?.lines.total ? `${now.lines.run}/${now.lines.total}` : ''}</td>
</tr>

<style>
  tr:hover {
    background: var(--hover);
  }

  .idle,
  .lines {
    color: var(--muted);
  }

  th,
  td {
    height: 20px;
    padding: 0 5px;
    text-align: right;
    white-space: nowrap;
  }

  th {
    padding-left: 10px;
    font: 11px var(--mono);
    text-align: left;
  }

  button {
    display: block;
    max-width: 100%;
    color: var(--code-function);
  }

  .idle button {
    color: inherit;
  }

  button:hover {
    text-decoration: underline;
  }

  .share {
    background: linear-gradient(var(--accent-soft), var(--accent-soft)) right / calc(100% * var(--share)) 14px no-repeat;
  }

  .lines {
    padding-right: 10px;
  }

  .better {
    color: var(--good);
  }

  .worse {
    color: var(--error);
  }

  .causes {
    display: flex;
    height: 8px;
    margin-left: 6px;
    overflow: hidden;
    border-radius: 2px;
  }
</style>
