<!-- @component A stack's use now, inside the most that it has held. -->
<script lang="ts">
  import type { StackUse } from '../../main/protocol/values';
  import { grouped } from '../format';
  import Icon from '../widgets/Icon.svelte';
  import { stackBytes } from './stack-bytes';

  let { label, use }: { label: string; use: StackUse } = $props();

  /** Room for an exception frame with the FP registers. */
  const leastSafe = 104;
  const { size, now, peak, spare } = $derived(use);
  const tight = $derived(spare !== undefined && spare < leastSafe);
  const share = (bytes = 0) => `${size ? Math.min(100, (100 * bytes) / size) : 0}%`;

  const text = $derived.by(() => {
    if (size !== undefined && peak !== undefined) return `${stackBytes(peak)} of ${stackBytes(size)}`;
    if (now !== undefined) return `${stackBytes(now)} now`;
    return spare === undefined ? 'unknown' : `${stackBytes(spare)} spare`;
  });
  const details = $derived(
    Object.entries({ 'In use now': now, 'Most used': peak, 'Never used': spare, Size: size })
      .flatMap(([name, bytes]) => (bytes === undefined ? [] : `${name}: ${grouped(bytes)} bytes`))
      .join('\n'),
  );
</script>

<div class="stack" class:tight title={details}>
  {#if size !== undefined}
    <div
      class="bar"
      role="meter"
      aria-label={label}
      aria-valuemax={size}
      aria-valuenow={peak ?? now ?? 0}
      aria-valuetext={text}
    >
      <i class="peak" style:width={share(peak)}></i><i style:width={share(now)}></i>
    </div>
  {/if}
  <span>
    {#if tight}<Icon name="alert" size={11} />{/if}{text}
  </span>
</div>

<style>
  .stack {
    --colour: var(--accent);
    display: flex;
    align-items: center;
    justify-content: flex-end;
    gap: 6px;
  }

  .tight {
    --colour: var(--error);
    color: var(--error);
  }

  .bar {
    position: relative;
    flex: 1;
    height: 7px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--hover);
  }

  i {
    position: absolute;
    height: 100%;
    background: var(--colour);
  }

  .peak {
    min-width: 1px;
    opacity: 0.4;
  }

  span {
    display: flex;
    flex: 0 0 104px;
    align-items: center;
    justify-content: flex-end;
    gap: 3px;
    font-size: 11px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
</style>
