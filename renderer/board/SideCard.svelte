<script lang="ts" module>
  const leadHeight = 17;
  const frameHeight = 54;

  /** With the gap below it. */
  export const cardHeight = (partHeight: number, leads: number) =>
    frameHeight + Math.max(partHeight, leads * leadHeight);
</script>

<script lang="ts">
  import type { PartDescription } from '../../main/protocol/board';
  import type { Lead } from '../../main/protocol/pins';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { partTitle } from './adding/part-types';
  import type { Size } from './geometry';
  import Part from './parts/Part.svelte';

  let { part, size, leads }: { part: PartDescription; size: Size; leads: Lead[] } = $props();
</script>

<div class="card" role="group" aria-label="{part.name} and its pins">
  <header>
    <b class="truncate">{part.label}</b>
    <span>{partTitle(part)}</span>
    {#if app.target?.ownParts.includes(part.name)}
      <button
        class="icon-button"
        aria-label="Remove {part.name}"
        title="Remove {part.name}, and restart the firmware"
        onclick={() => app.request('board.removePart', { name: part.name })}
      >
        <Icon name="close" />
      </button>
    {/if}
  </header>
  <dl style:line-height="{leadHeight}px">
    {#each leads as { role, pin } (role)}
      <dt>{pin}</dt>
      <dd>{role === 'pin' ? '' : role.toUpperCase()}</dd>
    {/each}
  </dl>
  <div class="holder" style:width="{size[0]}px" style:height="{size[1]}px">
    <Part {part} box={{ x: 0, y: 0, width: size[0], height: size[1] }} soldered={false} />
  </div>
</div>

<style>
  .card {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: center;
    gap: 4px;
    padding: 5px 10px 10px;
    border: 1px solid var(--border);
    border-radius: 10px;
    background: var(--surface);
    font-size: 13px;
  }

  header {
    display: flex;
    grid-column: 1 / 3;
    align-items: center;
    gap: 8px;
    height: 22px;
    white-space: nowrap;
  }

  b {
    max-width: 160px;
  }

  span {
    flex: 1;
    color: var(--muted);
  }

  .icon-button {
    margin-right: -5px;
  }

  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: center;
    margin: 0;
    font-family: var(--mono);
    font-size: 12px;
    white-space: nowrap;
  }

  dt {
    font-weight: 700;
  }

  dd {
    display: flex;
    align-items: center;
    gap: 4px;
    margin: 0 0 0 4px;
    color: var(--muted);
  }

  dd::before {
    flex: 1;
    min-width: 12px;
    border-top: 2px solid var(--faint);
    content: '';
  }

  .holder {
    position: relative;
    margin-right: 6px;
    --slider: var(--faint);
  }
</style>
