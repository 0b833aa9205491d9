<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import type { TimelineView } from '../../main/protocol/timeline';
  import { duration, grouped, inCycles, percentage } from '../format';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import { eventAxis as axis } from '../time-axis/axis.svelte';
  import { shareAt } from '../time-axis/range';
  import Unrecorded from '../time-axis/Unrecorded.svelte';
  import { laneOrder, spanName, spanNotes } from './describe';
  import { paint } from './paint';

  interface Props {
    gutter: number;
    pixels: number;
    onview(view: TimelineView | undefined): void;
  }

  let { gutter, pixels, onview }: Props = $props();
  let height = $state(0);
  let pointedRow = $state<number>();

  const { from, to } = $derived(axis.range);
  const timeline = poll('timeline.read', () => (from < to ? { from, to, pixels } : undefined));
  const view = $derived(timeline.reply);
  $effect(() => onview(view));

  // At speed the present outruns each reply, so a range that follows it is drawn as it came.
  const range = $derived(view && axis.live && !app.halted ? view.range : { from, to });
  const lanes = $derived(laneOrder(app.inspection?.nvic.exceptions ?? [], view?.tasks ?? []));
  const laneHeight = $derived(Math.max(18, Math.min(48, Math.floor(height / lanes.length))));
  const cycles = $derived(view?.lanes.reduce((sum, lane) => sum + lane.cycles, 0) ?? 0);
  const forgotten = $derived(view ? Math.min(1, shareAt(range, view.keptSince)) : 0);

  const laneOf = (id: number) => view?.lanes.find((lane) => lane.id === id);
  const nameOf = (id: number) => lanes.find((lane) => lane.id === id)?.name ?? `exception ${id}`;
  const pointed = $derived.by(() => {
    const lane = pointedRow === undefined ? undefined : lanes.at(pointedRow);
    const { pointer } = axis;
    if (!lane || pointer === undefined) return undefined;
    const span = laneOf(lane.id)?.spans.find(({ from, to }) => from <= pointer && pointer < to);
    return span && { lane, span, x: shareAt(range, pointer) * pixels, y: pointedRow! * laneHeight };
  });

  // As text, so that an inspection that changes no lane paints nothing.
  const order = $derived(lanes.map(({ id }) => id).join());

  function draw(canvas: HTMLCanvasElement) {
    const laneIds = order.split(',').map(Number);
    if (view) paint(canvas, { view, range, laneIds, laneHeight, pixels }, devicePixelRatio.current ?? 1);
  }
</script>

<div class="room" bind:clientHeight={height}>
  <ul aria-label="Lanes" style:--gutter="{gutter}px" style:--height="{laneHeight}px">
    {#each lanes as { id, name } (id)}
      {@const spent = laneOf(id)?.cycles ?? 0}
      <li>
        <span title="{name}: {grouped(spent)} cycles in view">
          <span class="name truncate">{name}</span>{spent > 0 ? percentage(spent, cycles) : ''}
        </span>
      </li>
    {/each}
  </ul>
  <div
    class="plot"
    role="img"
    aria-label="Activity over time"
    style:left="{gutter}px"
    style:width="{pixels}px"
    style:height="{lanes.length * laneHeight}px"
    onpointermove={(event) => (pointedRow = Math.max(0, Math.floor(event.offsetY / laneHeight)))}
    onpointerleave={() => (pointedRow = undefined)}
  >
    <canvas {@attach draw}></canvas>
    <Unrecorded share={forgotten} {pixels} text="Earlier activity is not kept" />
  </div>
  {#if pointed}
    {@const { lane, span, x, y } = pointed}
    {@const below = y < 70}
    <div
      role="tooltip"
      style:left="{gutter + x}px"
      style:top="{below ? y + laneHeight + 2 : y}px"
      style:translate="{x > pixels / 2 ? 'calc(-100% - 8px)' : '8px'}
      {below ? 0 : '-100%'}"
    >
      <b>{lane.name}: {spanName(span)}</b>
      <span>{inCycles(span.cycles)} · {duration(span.to - span.from)}</span>
      {#each spanNotes(span, nameOf) as note (note)}<span>{note}</span>{/each}
    </div>
  {/if}
</div>

<style>
  .room {
    position: relative;
    height: 100%;
  }

  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    height: var(--height);
    box-shadow: inset 0 -1px var(--rule);
  }

  li > span {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 4px;
    width: var(--gutter);
    height: 100%;
    padding: 0 6px 0 10px;
  }

  .name {
    color: var(--text);
    font-size: 11px;
    font-weight: 550;
  }

  .plot {
    position: absolute;
    top: 0;
    cursor: grab;
  }

  canvas {
    display: block;
    width: 100%;
    height: 100%;
  }

  [role='tooltip'] {
    position: absolute;
    z-index: 1;
    display: grid;
    padding: 4px 8px;
    border: 1px solid var(--border);
    border-radius: 5px;
    background: var(--control);
    box-shadow: var(--shadow);
    font-size: 11px;
    white-space: nowrap;
    pointer-events: none;
  }

  b {
    color: var(--text);
    font-weight: 600;
  }
</style>
