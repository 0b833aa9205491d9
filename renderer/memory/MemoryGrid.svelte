<!-- @component As many rows of memory as fit. The whole address space is too tall for a scroll bar, so it has none. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { hex, hexDigits } from '../format';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import { ChangeMarks } from '../variables/change-marks';
  import { addressSpace, alignedDown, byteAt, bytesPerRow, characterOf, groupText, symbolAt } from './cells';
  import { place } from './place.svelte';

  let { group }: { group: 1 | 2 | 4 } = $props();

  const [rowHeight, characterWidth, mostRows] = [18, 6.9, 120];
  const id = $props.id();
  let width = $state(0);
  let height = $state(0);
  /** The digits that have been typed over the group at the cursor. */
  let typed = $state('');
  let wheelTravel = 0;

  const across = $derived(bytesPerRow(width / characterWidth, group));
  const page = $derived(across * Math.min(mostRows, Math.max(1, Math.floor((height - 6) / rowHeight))));
  const top = $derived(Math.min(alignedDown(place.top, across), addressSpace - page));
  const cursor = $derived(alignedDown(place.cursor, group));
  const steps = (from: number, length: number, step: number) =>
    Array.from({ length: length / step }, (_, index) => from + index * step);

  // A page more on each side, so that scrolling seldom waits for the worker.
  const polled = poll('memory.read', () => ({ address: Math.max(0, top - page), length: 3 * page }), 200);
  const reading = $derived(polled.reply);

  const marks = new ChangeMarks<number>();
  const changed = $derived.by(() => {
    const values = new Map(reading?.bytes.map((byte, index) => [reading.address + index, byte]));
    return marks.after({ run: untrack(() => app.run), cycles: reading?.cycles ?? 0, values });
  });
  const isSought = (address: number, size: number) =>
    place.sought !== undefined &&
    address + size > place.sought.address &&
    address < place.sought.address + place.sought.size;

  function moveTo(address: number) {
    typed = '';
    if (address < 0 || address >= addressSpace) return;
    place.cursor = address;
    if (address < top) place.top = address;
    else if (address >= top + page) place.top = address - page + across;
  }

  function scrollBy(bytes: number) {
    place.top = Math.min(Math.max(top + bytes, 0), addressSpace - page);
  }

  function onwheel({ deltaY, deltaMode }: WheelEvent) {
    wheelTravel += deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY / rowHeight : deltaY;
    scrollBy(Math.trunc(wheelTravel) * across);
    wheelTravel %= 1;
  }

  async function write() {
    const [address, value] = [cursor, parseInt(typed, 16)];
    moveTo(cursor + group);
    const result = await app.request('memory.write', { address, size: group, value });
    if (!result?.ok) moveTo(address);
  }

  function onkeydown(event: KeyboardEvent) {
    const { key } = event;
    const move = {
      ArrowLeft: -group,
      ArrowRight: group,
      ArrowUp: -across,
      ArrowDown: across,
      PageUp: -page,
      PageDown: page,
    }[key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (move !== undefined) {
      if (key.startsWith('Page')) scrollBy(move);
      moveTo(cursor + move);
    } else if (/^[\da-f]$/i.test(key)) {
      const before = typed;
      moveTo(cursor);
      typed = before + key.toUpperCase();
      if (typed.length === 2 * group) void write();
    } else if (typed && key === 'Enter') void write();
    else if (typed && (key === 'Escape' || key === 'Backspace')) typed = key === 'Escape' ? '' : typed.slice(0, -1);
    else return;
    event.preventDefault();
  }
</script>

<div
  class="grid mono"
  role="grid"
  aria-label="Memory contents"
  aria-activedescendant="{id}-{cursor}"
  tabindex="0"
  bind:clientWidth={width}
  bind:clientHeight={height}
  {onkeydown}
  {onwheel}
  onblur={() => (typed = '')}
>
  {#each steps(top, page, across) as start, row (row)}
    <div role="row" style:height="{rowHeight}px">
      <span role="rowheader">{hexDigits(start)}</span>
      {#each steps(start, across, group) as address, column (column)}
        <!-- svelte-ignore a11y_interactive_supports_focus -->
        <span
          id="{id}-{address}"
          role="gridcell"
          aria-selected={address === cursor}
          class:gap={column > 0 && address % 8 === 0 && group < 4}
          class:dim={/^[0-]+$/.test(groupText(reading, address, group))}
          class:sought={isSought(address, group)}
          class:changed={steps(address, group, 1).some((each) => changed.has(each))}
          class:halted={app.halted}
          onpointerdown={() => moveTo(address)}
        >
          {address === cursor && typed ? typed.padEnd(2 * group, '_') : groupText(reading, address, group)}
        </span>
      {/each}
      <span class="characters" role="gridcell">
        {#if steps(start, across, 1).every((address) => byteAt(reading, address) === undefined)}
          <em>unmapped</em>
        {:else}
          {#each steps(start, across, 1) as address, column (column)}<span
              class:sought={alignedDown(address, group) === cursor}
              class:changed={changed.has(address)}
            >
              {characterOf(byteAt(reading, address))}
            </span>{/each}
        {/if}
      </span>
    </div>
  {/each}
</div>
<div class="foot">
  <span class="mono">{hex(cursor)}</span>
  <span class="mono truncate">{symbolAt(reading, cursor) ?? ''}</span>
  <span class="hint truncate">Type hex digits to edit</span>
</div>

<style>
  .grid {
    flex: 1;
    min-height: 0;
    padding: 3px 0 3px 8px;
    overflow: hidden;
    outline: 0;
    cursor: default;
    user-select: none;
  }

  [role='row'] {
    display: flex;
    line-height: 18px;
    white-space: pre;
  }

  [role='rowheader'] {
    margin-right: 1ch;
    color: var(--muted);
  }

  [role='gridcell'] {
    padding: 0 0.5ch;
  }

  .gap {
    margin-left: 0.5ch;
  }

  .dim:not(.changed),
  em {
    color: var(--faint);
  }

  .sought {
    background: var(--accent-soft);
  }

  [aria-selected='true'] {
    border-radius: 3px;
    box-shadow: inset 0 0 0 1px var(--faint);
  }

  .grid:focus [aria-selected='true'] {
    box-shadow: inset 0 0 0 2px var(--accent);
  }

  .characters {
    display: flex;
    margin-left: 1ch;
    color: var(--muted);
  }

  .foot {
    display: flex;
    gap: 10px;
    padding: 0 8px;
    border-top: 1px solid var(--rule);
    line-height: 21px;
  }

  .hint {
    margin-left: auto;
    color: var(--faint);
    font-size: 11px;
  }
</style>
