<script lang="ts">
  import { elapsed, frequency, inCycles, pace } from '../format';
  import { app } from '../state/app.svelte';
  import Stopwatch from '../stopwatch/Stopwatch.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { contributions } from './contributions';
  import Progress from './Progress.svelte';
  import { describeStatus } from './describe-status';

  const status = $derived(app.lost === undefined ? app.status : undefined);
  const words = $derived(status && describeStatus(status));
  const idleLabel = $derived(
    app.lost
      ? 'Disconnected'
      : app.workerDeath !== undefined
        ? 'The emulator failed'
        : app.catalog && !app.target?.firmware
          ? 'No firmware'
          : 'Starting…',
  );
</script>

<footer>
  <strong role="status" aria-label="Run state" class={words?.tone}>
    {#if words}<Icon name={words.icon} size={12} />{/if}{words?.label ?? idleLabel}
  </strong>
  {#if status}
    <span title="Core clock">{frequency(status.clockHz)}</span>
    {#if status.running && status.rate !== undefined}<span title="Measured speed">{pace(status.rate)}</span>{/if}
    <span title="Simulated time">{elapsed(status.seconds)}</span>
    <span title="Cycles since power-on">{inCycles(status.cycles)}</span>
    {#if status.cpi !== undefined}
      <span title="Cycles per instruction while awake, lately">CPI {status.cpi.toFixed(2)}</span>
    {/if}
  {/if}
  <Progress />
  <code class="mono truncate" title="Where the PC is">{(status && app.inspection?.location) ?? ''}</code>
  {#each contributions.flatMap(({ statusItems = [] }) => statusItems) as Item (Item)}<Item />{/each}
  {#if status && app.inspection}<Stopwatch {...app.inspection.stopwatch} />{/if}
</footer>

<style>
  footer {
    display: flex;
    flex: none;
    align-items: center;
    gap: 12px;
    height: 26px;
    padding: 0 12px;
    color: var(--muted);
    white-space: nowrap;
    contain: strict;
  }

  strong {
    display: flex;
    align-items: center;
    gap: 5px;
    color: var(--text);
    font-weight: 600;
  }

  span {
    padding-left: 12px;
    border-left: 1px solid var(--border);
    line-height: 13px;
  }

  code {
    margin-left: auto;
  }

  .good {
    color: var(--good);
  }

  .warning {
    color: var(--warning);
  }

  .error {
    color: var(--error);
  }
</style>
