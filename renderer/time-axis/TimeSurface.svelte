<!-- @component
  A ruler, grid lines and cursors around whatever is drawn against time, with the gestures that move the axis.
  The children fill it, and must keep their first `gutter` pixels for labels: the next `pixels` show `axis.range`.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { TimeAxis } from './axis.svelte';
  import Cursors from './Cursors.svelte';
  import { followGestures } from './gestures';
  import Moment from './Moment.svelte';
  import { shareAt } from './range';
  import { rulerFor } from './ticks';

  interface Props {
    axis: TimeAxis;
    label: string;
    gutter: number;
    /** Moments that the cursors snap to. */
    landmarks?: () => readonly number[];
    children: Snippet<[pixels: number]>;
  }

  let { axis, label, gutter, landmarks = () => [], children }: Props = $props();
  let track = $state<HTMLElement>();
  let pixels = $state(0);

  const ruler = $derived(rulerFor(axis.range, pixels, axis.rates));
  const pixelAt = (seconds: number) => Math.round(shareAt(axis.range, seconds) * pixels);
  const fits = (text: string, seconds: number) => pixelAt(seconds) + 5.8 * text.length < pixels + 6;
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="surface"
  role="application"
  aria-label={label}
  tabindex="0"
  style:--gutter="{gutter}px"
  {@attach (surface) => track && followGestures(surface, track, axis, landmarks)}
>
  <span class="unit">{ruler.unit}</span>
  <div class="track" title="Drag here to measure" bind:this={track} bind:clientWidth={pixels}>
    {#each ruler.ticks as { seconds, label }, index (index)}
      <span style:left="{pixelAt(seconds)}px">{fits(label, seconds) ? label : ''}</span>
    {/each}
  </div>
  <div class="overlay grid">
    {#each ruler.ticks as { seconds }, index (index)}<i style:left="{pixelAt(seconds)}px"></i>{/each}
  </div>
  <div class="content">
    {#if pixels > 0}{@render children(pixels)}{/if}
  </div>
  <div class="overlay">
    <Cursors {axis} {pixels} />
    {#if axis.picked}<Moment {axis} {pixels} seconds={axis.picked.seconds} />{/if}
  </div>
</div>

<style>
  .surface {
    position: relative;
    display: grid;
    /* The last column is the scroll bar's. */
    grid-template: 19px minmax(0, 1fr) / var(--gutter) minmax(0, 1fr) 10px;
    height: 100%;
    min-height: 0;
    color: var(--muted);
    font-size: 10px;
    font-variant-numeric: tabular-nums;
    user-select: none;
    touch-action: none;
  }

  .unit {
    padding-right: 6px;
    color: var(--faint);
    line-height: 18px;
    text-align: right;
  }

  .track {
    position: relative;
    border-bottom: 1px solid var(--border);
    cursor: col-resize;
  }

  .track span {
    position: absolute;
    top: 4px;
    bottom: 0;
    padding-left: 3px;
    border-left: 1px solid var(--border);
    line-height: 11px;
    white-space: nowrap;
    pointer-events: none;
  }

  .content {
    position: relative;
    grid-area: 2 / 1 / 3 / 4;
    overflow: hidden auto;
  }

  .overlay {
    position: absolute;
    grid-area: 1 / 2 / 3 / 3;
    inset: 0;
    overflow: hidden;
    pointer-events: none;
  }

  .grid i {
    position: absolute;
    top: 19px;
    bottom: 0;
    border-left: 1px solid var(--rule);
  }
</style>
