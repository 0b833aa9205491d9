<script lang="ts">
  import type { PlotReading } from '../../main/protocol/values';
  import Plot from '../performance/Plot.svelte';
  import { axisWidth } from '../performance/time-chart';
  import { themeValue } from '../state/theme';
  import { spanOf } from '../time-axis/range';
  import Icon from '../widgets/Icon.svelte';
  import { plotAxis as axis, plotted } from './plotted.svelte';
  import { samplesOf, scaleFor, stepsOf, tickText } from './steps';

  let { reading, colour }: { reading: PlotReading; colour: string } = $props();

  const samples = $derived(samplesOf(reading.points).filter(({ x }) => x <= axis.range.to));
  const scale = $derived(scaleFor(samples));
  const pointed = $derived(axis.pointer === undefined ? undefined : samples.findLast(({ x }) => x <= axis.pointer!));

  const style = { stacked: false, range: () => scale, formatTick: tickText };
  const points = $derived(stepsOf(samples, axis.range.to).map(({ x, y }) => ({ x, y: Number.isFinite(y) ? y : NaN })));
</script>

<div class="heading" style:padding-left="{axisWidth}px">
  <h2 class="mono truncate">{reading.expression}</h2>
  {#if reading.problem}
    <span class="problem truncate" title={reading.problem}>{reading.problem}</span>
  {:else}
    <b class="mono truncate">
      {pointed ? Number(pointed.y.toPrecision(Number.isInteger(pointed.y) ? 17 : 7)) : reading.text}
    </b>
  {/if}
  <button
    class="icon-button"
    aria-label="Remove the plot of {reading.expression}"
    title="Remove this plot"
    onpointerdown={(event) => event.stopPropagation()}
    onclick={() => plotted.remove(reading.expression)}
  >
    <Icon name="close" size={10} />
  </button>
</div>
<Plot
  label="{reading.expression} over time"
  {style}
  span={spanOf(axis.range)}
  series={[{ colour: themeValue(colour), points }]}
/>

<style>
  .heading {
    display: flex;
    align-items: center;
    gap: 10px;
  }

  h2,
  b,
  .problem {
    margin: 0;
    background: var(--surface);
    font-size: 11px;
  }

  h2 {
    font-weight: 400;
  }

  b {
    color: var(--text);
  }

  .problem {
    color: var(--error);
  }

  button {
    width: 17px;
    height: 17px;
    margin-left: auto;
  }
</style>
