<!-- @component The moment that has been picked on a chart, with the button that takes the machine back to it. -->
<script lang="ts">
  import { elapsed } from '../format';
  import Icon from '../widgets/Icon.svelte';
  import type { TimeAxis } from './axis.svelte';
  import { shareAt } from './range';

  let { axis, pixels, seconds }: { axis: TimeAxis; pixels: number; seconds: number } = $props();
  let width = $state(0);

  const x = $derived(Math.min(pixels + 2, Math.max(-2, shareAt(axis.range, seconds) * pixels)));
  const reachable = $derived(seconds >= axis.historySince);
</script>

<i style:left="{x}px"></i>
<div style:left="{Math.max(0, Math.min(pixels - width, x - width / 2))}px" bind:offsetWidth={width}>
  <button disabled={!reachable} title="Rewind the machine to here (Enter)" onclick={() => axis.goBack()}>
    <Icon name="step-back" size={11} />{reachable ? 'Go back to' : 'History does not reach'}
    {elapsed(seconds)}
  </button>
  <button aria-label="Stay in the present" onclick={() => axis.unpick()}><Icon name="close" size={10} /></button>
</div>

<style>
  i {
    position: absolute;
    top: 0;
    bottom: 0;
    border-left: 1.5px dashed var(--warning);
  }

  div {
    position: absolute;
    top: 1px;
    display: flex;
    gap: 5px;
    height: 17px;
    padding: 0 4px 0 5px;
    border-radius: 4px;
    background: var(--warning);
    color: var(--on-accent);
    font-size: 10.5px;
    font-weight: 600;
    white-space: nowrap;
    pointer-events: auto;
  }

  button {
    display: flex;
    align-items: center;
    gap: 4px;
  }
</style>
