<script lang="ts">
  import type { BoardView } from '../../main/protocol/board';
  import { frequency } from '../format';
  import { placeFittings, routeTracks } from './artwork';
  import Fitting from './Fitting.svelte';
  import { centreOf, chipBox, type PlacedPart } from './geometry';
  import HeaderBody from './headers/HeaderBody.svelte';
  import Package from './Package.svelte';

  let { board, placed }: { board: BoardView; placed: PlacedPart[] } = $props();

  const { drawing, core } = $derived(board);
  const [width, height] = $derived(drawing.size);
  const chip = $derived(chipBox(board));
  // A soldered button is far from the chip, and its track would cross the headers' labels.
  const routed = $derived(placed.filter(({ part, soldered }) => !soldered || part.type !== 'button'));
  const tracks = $derived(chip ? routeTracks(chip, routed) : []);
  const fittings = $derived(drawing.fittings ?? placeFittings(board, chip, placed));
  const marking = $derived(drawing.marking?.split(' ') ?? [`Cortex-M4${core.fpu ? 'F' : ''}`, frequency(core.clockHz)]);
</script>

<!-- These are the colours of materials, so no theme changes them. -->
<svg {width} {height} aria-hidden="true" style:--ink={drawing.ink}>
  <defs>
    <linearGradient id="pcb-sheen" x2="0.6" y2="1">
      <stop stop-color="#fff" stop-opacity="0.1" />
      <stop offset="0.5" stop-opacity="0" />
      <stop offset="1" stop-opacity={drawing.surfaceMount ? 0.07 : 0.18} />
    </linearGradient>
    <linearGradient id="pcb-metal" x2="0" y2="1">
      <stop stop-color="#eef1f3" />
      <stop offset="0.5" stop-color="#b4bac0" />
      <stop offset="1" stop-color="#8d949b" />
    </linearGradient>
    <clipPath id="pcb-edge"><rect {width} height={height + 2.5} /></clipPath>
  </defs>

  <rect y="2.5" {width} {height} rx="12" fill="#6d6a45" />
  <rect {width} {height} rx="12" fill={board.drawing.color} />
  <rect x="3" y="3" width={width - 6} height={height - 6} rx="9" fill="#fff" opacity="0.05" />
  <g fill="none" stroke-linejoin="round">
    {#each tracks as points, index (index)}
      <polyline points={points.join(' ')} stroke={board.drawing.color} stroke-width="4" />
      <polyline points={points.join(' ')} stroke={drawing.ink} stroke-opacity="0.16" stroke-width="1.5" />
    {/each}
  </g>
  <rect {width} {height} rx="12" fill="url(#pcb-sheen)" />

  {#each fittings as fitting (fitting)}
    <g clip-path={fitting.kind === 'slot' ? 'url(#pcb-edge)' : undefined}><Fitting {fitting} boardWidth={width} /></g>
  {/each}
  {#each drawing.headers as header (header)}<HeaderBody {header} />{/each}

  {#if chip}
    <g transform="translate({centreOf(chip).join(' ')})" text-anchor="middle">
      <Package size={chip.width} />
      <g transform="scale({chip.width / 76})">
        <text y="0" fill="#c9ced4" font-size="9" font-weight="600">{marking[0]}</text>
        <text y="12" fill="#8f969e" font-size="7.5">{marking.slice(1).join(' ')}</text>
      </g>
    </g>
  {/if}

  <g class="silk">
    {#each placed as { part, box, soldered } (part.name)}
      {#if soldered}
        {#if part.type === 'lis3dsh'}
          <g transform="translate({centreOf(box).join(' ')})"><Package size={box.width} /></g>
        {/if}
      {:else if part.type === 'led'}
        <circle cx={box.x + 15} cy={box.y + 41} r="2.2" class="pad" />
        <circle cx={box.x + 25} cy={box.y + 41} r="2.2" class="pad" />
      {:else if part.type === 'switch'}
        {#each [6.8, 16, 25.5] as x (x)}<circle cx={box.x + x} cy={box.y + 32} r="2.2" class="pad" />{/each}
      {:else if part.type === 'button'}
        {#each [0, 59] as x (x)}
          {#each [10, 29] as y (y)}<rect
              x={box.x + x}
              y={box.y + y}
              width="8"
              height="6"
              rx="1"
              fill="#d8b65c"
            />{/each}
        {/each}
      {:else}
        <rect x={box.x - 2.5} y={box.y - 2.5} width={box.width + 5} height={box.height + 5} rx="3" class="outline" />
      {/if}
      {#if !soldered || part.type !== 'lis3dsh'}
        {@const size = soldered ? 8.5 : 10}
        <text x={box.x + box.width / 2} y={box.y + box.height + 1.3 * size} font-size={size} text-anchor="middle">
          {part.label}
        </text>
      {/if}
    {/each}
    {#each board.drawing.labels as label (label)}
      <text x={label.at[0]} y={label.at[1]} font-size={label.size ?? 12} dominant-baseline="hanging">{label.text}</text>
    {/each}
  </g>
</svg>

<style>
  svg {
    display: block;
    overflow: visible;
    border-radius: 12px;
    box-shadow: 0 4px 10px #0006;
    /* Otherwise Chromium sizes the text for the scale that the board had when it was first laid out. */
    text-rendering: geometricPrecision;
  }

  .silk {
    fill: var(--ink);
    font-weight: 600;
    letter-spacing: 0.04em;
  }

  .outline {
    fill: none;
    stroke: var(--ink);
    stroke-opacity: 0.7;
  }

  .pad {
    fill: #222;
    stroke: #d8b65c;
    stroke-width: 2;
  }
</style>
