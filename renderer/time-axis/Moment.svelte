<!-- @component The moment that has been picked on a chart, with the button that takes the machine back to it. -->
<script lang="ts">
  import { elapsed } from '../format';
  import Icon from '../widgets/Icon.svelte';
  import type { TimeAxis } from './axis.svelte';
  import { pixelAt } from './range';
  import RulerTag from './RulerTag.svelte';

  let { axis, pixels, seconds }: { axis: TimeAxis; pixels: number; seconds: number } = $props();

  const x = $derived(pixelAt(axis.range, seconds, pixels));
  const reachable = $derived(seconds >= axis.historySince);
</script>

<i style:left="{x}px"></i>
<RulerTag {x} {pixels} colour="warning" closeLabel="Stay in the present" onclose={() => axis.unpick()}>
  <button disabled={!reachable} title="Rewind the machine to here (Enter)" onclick={() => axis.goBack()}>
    <Icon name="step-back" size={11} />{reachable ? 'Go back to' : 'History does not reach'}
    {elapsed(seconds)}
  </button>
</RulerTag>

<style>
  i {
    position: absolute;
    top: 0;
    bottom: 0;
    border-left: 1.5px dashed var(--warning);
  }
</style>
