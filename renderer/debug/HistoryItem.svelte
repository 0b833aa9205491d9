<script lang="ts">
  import { byteSize, duration, elapsed } from '../format';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import Select from '../widgets/Select.svelte';
  import { debug } from './debug.svelte';
  import { historyMegabytes } from './options.svelte';
  import StatusPopover from '../widgets/StatusPopover.svelte';

  const budgets = [16, 64, 128, 256, 512, 1024, 2048, 4096];
  const history = $derived(debug.view?.history);
  const reach = $derived(Math.max(0, (app.status?.seconds ?? 0) - (history?.since ?? 0)));
</script>

{#if history}
  <StatusPopover id="history" label="History" hint="How far back the run can be rewound">
    {#snippet reading()}<Icon name="rewind" size={12} />{reach > 0 ? duration(reach) : '0 s'}{/snippet}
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
    <p>Press F7 to step back, or click a moment on a chart.</p>
  </StatusPopover>
{/if}

<style>
  .budget {
    width: fit-content;
  }

  dl {
    display: grid;
    grid-template-columns: auto auto;
    gap: 2px 20px;
    margin: 4px 0 6px;
  }

  dd {
    margin: 0;
    text-align: right;
  }

  dt {
    color: var(--muted);
  }
</style>
