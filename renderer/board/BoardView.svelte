<script lang="ts">
  import { untrack } from 'svelte';
  import type { PartDescription } from '../../main/protocol/board';
  import { boardPreview } from '../editor/board-preview.svelte';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import AddPartForm from './adding/AddPartForm.svelte';
  import { partForm } from './adding/form.svelte';
  import { inColumns, placeOn, sizeOf } from './geometry';
  import HeaderPins, { type PinSpot } from './headers/HeaderPins.svelte';
  import PinCard from './headers/PinCard.svelte';
  import Part from './parts/Part.svelte';
  import Pcb from './Pcb.svelte';
  import SideCard, { cardHeight } from './SideCard.svelte';

  /** Wider at the sides, where a connector overhangs. */
  const margin = { x: 16, y: 10 };
  const largestScale = 2.5;
  const pinReadingMs = 100;

  let bench = $state<HTMLElement>();
  let room = $state({ width: 0, height: 0 });
  let scene = $state({ width: 0, height: 0 });
  const fit = $derived(
    Math.min((room.width - 2 * margin.x) / scene.width, (room.height - 2 * margin.y) / scene.height, largestScale),
  );

  const previewing = $derived(boardPreview.current !== undefined);
  const picture = $derived(boardPreview.current ?? app.target);
  const board = $derived(picture?.board);
  const { placed, columns } = $derived.by(() => {
    // Sizes are fixed for a run, so the artwork is not redrawn when a part changes.
    void app.run;
    if (!board) return { placed: [], columns: [] };
    const stateOf = ({ name }: PartDescription) => untrack(() => app.parts[name]);
    const placed = board.parts.flatMap((part) => placeOn(board, part, stateOf(part)) ?? []);
    // A soldered accelerometer is too small to carry its own control.
    const cards = board.parts
      .filter((part) => !part.at || (part.type === 'lis3dsh' && board.drawing.surfaceMount))
      .map((part) => ({ part, size: sizeOf(part, stateOf(part)), leads: picture?.leads[part.name] ?? [] }));
    const heightOf = ({ size, leads }: (typeof cards)[number]) => cardHeight(size[1], leads.length);
    const area = cards.reduce((sum, card) => sum + heightOf(card), 0);
    const tallest = Math.max(board.drawing.size[1] + 20, Math.sqrt(area * 280));
    return { placed, columns: inColumns(cards, heightOf, tallest) };
  });

  const hasLivePins = $derived(
    !previewing && app.target?.firmware !== undefined && board?.drawing.headers.length !== 0,
  );
  const pins = poll('pins.read', () => (hasLivePins ? {} : undefined), pinReadingMs);
  const readings = $derived(Object.fromEntries(pins.reply?.map((reading) => [reading.name, reading]) ?? []));
  let pointed = $derived<PinSpot | undefined>(void board);
  let chosen = $derived<PinSpot | undefined>(void board);
</script>

<div class="bench" bind:this={bench} bind:clientWidth={room.width} bind:clientHeight={room.height}>
  {#if board}
    <div
      class="scene"
      inert={previewing}
      style:transform="translate(-50%, -50%) scale({fit > 0 ? fit : 0})"
      bind:offsetWidth={scene.width}
      bind:offsetHeight={scene.height}
    >
      {#key board}
        <div class="board" role="group" aria-label={board.name} style:color={board.drawing.ink}>
          <Pcb {board} {placed} />
          {#each board.drawing.headers as header (header)}
            <HeaderPins {header} {readings} onpoint={(spot) => (pointed = spot)} onchoose={(spot) => (chosen = spot)} />
          {/each}
          {#each placed as each (each.part.name)}<Part {...each} />{/each}
        </div>
        {#each columns as cards, index (index)}
          <div class="column">
            {#each cards as card (card.part.name)}<SideCard {...card} />{/each}
          </div>
        {/each}
      {/key}
    </div>
    {#if previewing}
      <p class="preview" role="status"><b>Preview</b>Save to run on it</p>
    {:else if chosen && bench}
      <PinCard spot={chosen} reading={readings[chosen.pin]} room={bench} onclose={() => (chosen = undefined)} />
    {:else if pointed && bench}
      <PinCard spot={pointed} reading={readings[pointed.pin]} room={bench} />
    {/if}
    {#if partForm.open && !previewing}<AddPartForm onclose={() => (partForm.open = false)} />{/if}
  {:else}
    <Empty>Choose a board or an example in the toolbar.</Empty>
  {/if}
</div>

<style>
  .bench {
    height: 100%;
    background: var(--bench);
    user-select: none;
  }

  .scene {
    position: absolute;
    top: 50%;
    left: 50%;
    display: flex;
    align-items: center;
    gap: 10px;
    width: max-content;
  }

  .preview {
    position: absolute;
    top: 6px;
    left: 6px;
    margin: 0;
    padding: 3px 8px;
    border-radius: 5px;
    font-size: 11px;
    background: linear-gradient(var(--warning-soft), var(--warning-soft)) var(--surface);
  }

  .preview b {
    display: block;
    color: var(--warning);
  }

  .board {
    position: relative;
  }

  .board:not(:last-child) {
    margin-right: 12px;
  }

  .column {
    display: grid;
    gap: 10px;
  }
</style>
