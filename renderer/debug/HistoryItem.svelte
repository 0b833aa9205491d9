<script lang="ts">
  import { byteSize, duration, elapsed } from '../format';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import Select from '../widgets/Select.svelte';
  import { debug } from './debug.svelte';
  import { historyMegabytes } from './options.svelte';

  const budgets = [16, 64, 128, 256, 512, 1024, 2048, 4096];
  const history = $derived(debug.view?.history);
  const reach = $derived(Math.max(0, (app.status?.seconds ?? 0) - (history?.since ?? 0)));
</script>

{#if history}
  <button class="reading" aria-label="History" title="How far back the run can be rewound" popovertarget="history">
    <Icon name="rewind" size={12} />{reach > 0 ? duration(reach) : '0 s'}
  </button>
  <div id="history" popover="auto">
    <h2 class="caption">History</h2>
    <dl>
      <dt>Reaches back to</dt>
      <dd>{history.since === 0 ? 'Power-on' : elapsed(history.since)}</dd>
      <dt>Memory in use</dt>
      <dd>{byteSize(history.bytes)} of {byteSize(history.budget)}</dd>
    </dl>
    <div class="budget">
      <Select
        label="Memory for history"
        compact
        value={String(historyMegabytes.value)}
        onchoose={(megabytes) => (historyMegabytes.value = Number(megabytes))}
      >
        {#each budgets as megabytes (megabytes)}<option value={String(megabytes)}>{megabytes} MB</option>{/each}
      </Select>
    </div>
    {#if history.budget !== historyMegabytes.value * 2 ** 20}<p>This holds from the next reset.</p>{/if}
    <p>Press F7 to step back, or click a moment on a chart.</p>
  </div>
{/if}

<style>
  .reading {
    display: flex;
    flex: none;
    align-items: center;
    gap: 5px;
    height: 20px;
    padding: 0 6px;
    border-radius: 4px;
  }

  .reading:hover {
    background: var(--hover);
  }

  #history {
    inset: auto 100px 28px auto;
    padding: 8px 12px;
    border: 1px solid var(--border);
    border-radius: 6px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: var(--text);
  }

  .budget {
    width: fit-content;
  }

  h2,
  dd {
    margin: 0;
  }

  dl {
    display: grid;
    grid-template-columns: auto auto;
    gap: 2px 20px;
    margin: 4px 0 6px;
  }

  dd {
    text-align: right;
  }

  dt,
  p {
    color: var(--muted);
  }

  p {
    margin: 6px 0 0;
    font-size: 11px;
  }
</style>
