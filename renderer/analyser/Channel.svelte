<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import { Activity, type ChannelView } from '../../main/protocol/analyser';
  import { frequency, grouped, preciseDuration } from '../format';
  import { app } from '../state/app.svelte';
  import { themeValue } from '../state/theme';
  import { eventGutter } from '../time-axis/axis.svelte';
  import Unrecorded from '../time-axis/Unrecorded.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { paintChannel } from './paint';

  interface Props {
    channel: ChannelView;
    height: number;
    pixels: number;
    /** Where the channel's pixels lie, as shares of the plot. They lag behind a gesture. */
    left: number;
    right: number;
  }

  let { channel, height, pixels, left, right }: Props = $props();

  const readoutHeight = 15;
  const { pin, measurement, activity } = $derived(channel);
  const traceHeight = $derived(height - readoutHeight - 4);
  const info = $derived(app.target?.pins.find(({ name }) => name === pin));
  const unknown = $derived((activity.lastIndexOf(Activity.unknown) + 1) / activity.length);

  const draw = (canvas: HTMLCanvasElement) =>
    paintChannel(canvas, channel, traceHeight, themeValue('good'), devicePixelRatio.current ?? 1);
</script>

<li {@attach (row) => row.scrollIntoView({ block: 'nearest' })} aria-label={pin} style:height="{height}px">
  <div class="label" style:width="{eventGutter}px">
    <span class="truncate" title={info?.parts.join(', ')}>
      <b>{pin}</b><br />{[info?.alias, ...(info?.parts ?? [])].filter(Boolean).join(' · ')}
    </span>
    <button
      class="icon-button"
      aria-label="Remove {pin}"
      title="Remove {pin}"
      onclick={() => app.request('analyser.probe', { pin, attached: false })}
    >
      <Icon name="close" size={11} />
    </button>
  </div>
  <div class="plot" style:width="{pixels}px">
    <div class="trace" style:left="{100 * left}%" style:width="{100 * (right - left)}%" style:height="{traceHeight}px">
      <canvas {@attach draw}></canvas>
      <Unrecorded share={unknown} {pixels} text="Not recorded" />
    </div>
    {#if measurement}
      <output aria-label="{pin} measurement" aria-live="off">
        Period <b>{preciseDuration(measurement.period)}</b> Frequency <b>{frequency(1 / measurement.period)}</b>
        Duty <b>{(100 * measurement.duty).toFixed(1)}%</b>
        {measurement.periods > 1 ? `mean of ${grouped(measurement.periods)}` : ''}
      </output>
    {/if}
  </div>
</li>

<style>
  li {
    display: flex;
    box-shadow: inset 0 -1px var(--rule);
  }

  .label {
    display: flex;
    flex: none;
    align-items: center;
    justify-content: space-between;
    padding: 0 2px 0 10px;
    line-height: 13px;
  }

  b {
    color: var(--text);
    font-weight: 600;
  }

  .label b {
    font-size: 11px;
  }

  .plot {
    position: relative;
    flex: none;
    overflow: hidden;
    cursor: grab;
  }

  .trace {
    position: absolute;
    bottom: 4px;
  }

  canvas {
    display: block;
    width: 100%;
    height: 100%;
  }

  output {
    position: absolute;
    top: 1px;
    left: 4px;
    line-height: 13px;
    white-space: nowrap;
  }

  output b {
    display: inline-block;
    min-width: 62px;
  }
</style>
