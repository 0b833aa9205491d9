<script lang="ts">
  import type { Sample } from '../../main/protocol/samples';
  import { count, percentage } from '../format';
  import { type Cause, causes, sharesOf } from './causes';
  import { performanceOptions } from './options.svelte';

  let { spent, shown, pointedAt = $bindable() }: { spent: Sample; shown: Cause[]; pointedAt?: Cause } = $props();
  const shares = $derived(sharesOf(spent, shown));

  function toggle(key: string) {
    const hidden = performanceOptions.hiddenCauses;
    performanceOptions.hiddenCauses = hidden.includes(key) ? hidden.filter((other) => other !== key) : [...hidden, key];
  }
</script>

<div role="group" aria-label="Causes to show">
  {#each causes.toReversed() as cause (cause.key)}
    {@const share = shares[shown.indexOf(cause)]}
    <button
      aria-pressed={share !== undefined}
      onclick={() => toggle(cause.key)}
      onpointerenter={() => (pointedAt = cause)}
      onpointerleave={() => (pointedAt = undefined)}
      onfocus={() => (pointedAt = cause)}
      onblur={() => (pointedAt = undefined)}
    >
      <i style:--colour="var(--cause-{cause.key})"></i>
      <span class="name">{cause.label}</span>
      <span class="cycles">{count(cause.cycles(spent))}</span>
      <b>{share === undefined ? '' : percentage(share, 100)}</b>
      <small>{cause.explanation}</small>
    </button>
  {/each}
</div>

<style>
  button {
    display: grid;
    grid-template-columns: 15px 1fr auto 44px;
    align-items: center;
    width: 100%;
    padding: 0 4px;
    border-radius: 4px;
    line-height: clamp(13px, 6.3cqh, 17px);
    text-align: right;
    white-space: nowrap;
    font-variant-numeric: tabular-nums;
  }

  button:hover {
    background: var(--hover);
  }

  .name {
    color: var(--text);
    text-align: left;
  }

  b {
    color: var(--text);
    font-weight: 600;
  }

  i {
    width: 10px;
    height: 10px;
    border-radius: 2px;
    box-shadow: inset 0 0 0 1px var(--hover);
    background: var(--colour);
  }

  [aria-pressed='false'] .name {
    color: inherit;
    text-decoration: line-through;
  }

  [aria-pressed='false'] i {
    box-shadow: inset 0 0 0 1.5px var(--colour);
    background: none;
  }

  small {
    display: none;
    grid-column: 2 / -1;
    padding-bottom: 6px;
    font-size: inherit;
    line-height: 14px;
    text-align: left;
    white-space: normal;
  }

  @container (min-height: 520px) {
    small {
      display: block;
    }
  }
</style>
