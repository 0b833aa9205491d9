<script lang="ts">
  import { intervalsOf, totalOf } from '../../main/protocol/samples';
  import { count, duration } from '../format';
  import { app } from '../state/app.svelte';
  import { spanOf } from '../time-axis/range';
  import TimeSurface from '../time-axis/TimeSurface.svelte';
  import Empty from '../widgets/Empty.svelte';
  import CauseList from './CauseList.svelte';
  import { type Cause, causesWithout, costliestStall } from './causes';
  import { charts, seriesOf } from './charts';
  import DwtTable from './DwtTable.svelte';
  import { chartAxis as axis, performanceOptions } from './options.svelte';
  import Plot from './Plot.svelte';
  import { axisWidth } from './time-chart';

  const rows = $derived(app.inspection?.performance.rows);
  const intervals = $derived(rows ? intervalsOf(rows) : []);
  const shown = $derived(causesWithout(performanceOptions.hiddenCauses));
  const underPointer = $derived(
    axis.pointer === undefined ? undefined : intervals.find(({ end }) => end >= axis.pointer!),
  );
  let pointedCause = $state.raw<Cause>();

  $effect(() => void app.request('performance.watch', { span: axis.span, end: axis.end }));
</script>

{#if app.inspection && rows && intervals.length > 0}
  {@const total = totalOf(rows)}
  {@const spent = underPointer ?? total}
  {@const explained = pointedCause ?? costliestStall(total)}
  <div class="view">
    <TimeSurface {axis} label="Performance over time" gutter={axisWidth}>
      {#snippet children(pixels)}
        <div
          class="charts"
          style:width="{axisWidth + pixels}px"
          style:grid-template-rows={charts.map(({ weight }) => `auto minmax(20px, ${weight}fr)`).join(' ')}
        >
          {#each charts as chart, index (chart.title)}
            <div class="heading" style:padding-left="{axisWidth}px">
              <h2 class="caption">{chart.title}</h2>
              {#if chart.reading}<span>mean <b>{chart.reading(spent)}</b></span>{/if}
              {#if index === 0}<span class="total truncate">
                  {count(spent.instructions)} instruction{spent.instructions === 1 ? '' : 's'}
                </span>{/if}
            </div>
            <Plot
              label={chart.label}
              style={chart}
              span={spanOf(axis.range)}
              series={seriesOf(chart, intervals, axis.range, shown)}
            />
          {/each}
        </div>
      {/snippet}
    </TimeSurface>
    <div class="figures">
      <div class="heading">
        <h2 class="caption">{underPointer ? 'At pointer' : 'In view'}</h2>
        <span class="total">{duration(spent.seconds)} · {count(spent.cycles)} cycles</span>
      </div>
      <CauseList {spent} {shown} bind:pointedAt={pointedCause} />
      <hr />
      <DwtTable counters={app.inspection.dwt} />
    </div>
    <p class="truncate" title={explained.explanation}><b>{explained.label}:</b> {explained.explanation}</p>
  </div>
{:else if rows}
  <Empty>No cycle has passed yet. Press Run or Step.</Empty>
{:else}
  <Empty>Open firmware or choose an example to see where its cycles go.</Empty>
{/if}

<style>
  .view {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr) clamp(226px, 22cqw, 320px);
    height: 100%;
    color: var(--muted);
    font-size: 11px;
  }

  .charts {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    height: 100%;
    padding-top: 2px;
    font-size: 11px;
  }

  .heading {
    display: flex;
    align-items: baseline;
    gap: 8px;
    white-space: nowrap;
    font-variant-numeric: tabular-nums;
  }

  .charts .heading {
    line-height: 14px;
  }

  .charts .heading > * {
    background: var(--surface);
  }

  h2 {
    margin: 0;
  }

  b {
    color: var(--text);
    font-weight: 600;
  }

  .total {
    margin-left: auto;
  }

  .figures {
    padding: clamp(0px, 6cqh - 12px, 3px) 4px;
    overflow: hidden auto;
    border-left: 1px solid var(--rule);
  }

  .figures .heading {
    padding: 2px 4px;
  }

  hr {
    margin: clamp(2px, 6cqh - 10px, 6px) -4px;
    border: 0;
    border-top: 1px solid var(--rule);
  }

  p {
    grid-column: span 2;
    margin: 0;
    padding: 0 10px;
    border-top: 1px solid var(--rule);
    line-height: 21px;
  }

  @container (max-width: 600px) {
    .charts .total {
      display: none;
    }
  }

  @container (min-height: 520px) {
    p {
      display: none;
    }
  }
</style>
