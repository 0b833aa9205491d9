<script lang="ts">
  import { axisWidth } from '../performance/time-chart';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import TimeSurface from '../time-axis/TimeSurface.svelte';
  import ExpressionInput from '../variables/ExpressionInput.svelte';
  import Empty from '../widgets/Empty.svelte';
  import PlotLane from './PlotLane.svelte';
  import { plot, plotAxis as axis, plotted } from './plotted.svelte';

  const colours = ['cause-first', 'cause-cpi', 'cause-lsu', 'cause-exception'];
  let width = $state(0);

  const polled = poll('plots.read', () => {
    return plotted.all.length > 0 ? { ...axis.range, columns: Math.min(4096, Math.max(1, width)) } : undefined;
  });
  const readings = $derived(polled.reply?.filter(({ expression }) => plotted.all.includes(expression)) ?? []);
</script>

{#if app.inspection}
  <div class="view" bind:clientWidth={width}>
    <div class="charts">
      {#if plotted.all.length > 0}
        <TimeSurface {axis} label="Values over time" gutter={axisWidth}>
          {#snippet children(pixels)}
            <div class="lanes" style:width="{axisWidth + pixels}px">
              {#each readings as reading, index (reading.expression)}
                <PlotLane {reading} colour={colours[index % colours.length]} />
              {/each}
            </div>
          {/snippet}
        </TimeSurface>
      {:else}
        <Empty>Type a global variable or an expression below, or choose Plot on a value in Variables.</Empty>
      {/if}
    </div>
    <div class="entry">
      <ExpressionInput
        label="Add a plot"
        placeholder="Plot a global or an expression: speed, samples[3] / 2.0, TIM2->CNT"
        onenter={plot}
      />
    </div>
  </div>
{:else}
  <Empty>Open firmware to plot its variables against time.</Empty>
{/if}

<style>
  .view {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }

  .charts {
    position: relative;
  }

  .lanes {
    display: grid;
    grid-auto-rows: auto minmax(40px, 1fr);
    grid-template-columns: minmax(0, 1fr);
    height: 100%;
  }

  .entry {
    padding: 4px 8px;
    border-top: 1px solid var(--rule);
  }
</style>
