<script lang="ts">
  import { duration, frequency, inCycles } from '../format';
  import type { TimeAxis } from './axis.svelte';
  import { pixelAt } from './range';
  import RulerTag from './RulerTag.svelte';

  let { axis, pixels }: { axis: TimeAxis; pixels: number } = $props();

  function reading(from: number, to: number): string {
    const [first, last] = [axis.cycleAt(from), axis.cycleAt(to)];
    const cycles = first === undefined || last === undefined ? [] : [last - first];
    const counted = cycles.map((count) => inCycles(count));
    return [...counted, duration(to - from), frequency(1 / (to - from))].join(' · ');
  }
</script>

{#if axis.pointer !== undefined}<i style:left="{pixelAt(axis.range, axis.pointer, pixels)}px"></i>{/if}
{#if axis.cursors && axis.cursors[0] !== axis.cursors[1]}
  {@const [from, to] = axis.cursors.toSorted((a, b) => a - b)}
  {@const [left, right] = [from, to].map((seconds) => pixelAt(axis.range, seconds, pixels))}
  <div class="between" style:left="{left}px" style:width="{right - left}px"></div>
  <RulerTag
    x={(left + right) / 2}
    {pixels}
    colour="accent"
    closeLabel="Remove the cursors"
    onclose={() => (axis.cursors = undefined)}
  >
    <button
      title="Zoom to the cursors"
      onclick={() => axis.show({ from: from - (to - from) / 4, to: to + (to - from) / 4 })}
    >
      <output aria-label="Between the cursors">{reading(from, to)}</output>
    </button>
  </RulerTag>
{/if}

<style>
  i,
  .between {
    position: absolute;
    top: 0;
    bottom: 0;
  }

  i {
    border-left: 1px solid var(--faint);
    opacity: 0.6;
  }

  .between {
    border-inline: 1px solid var(--accent);
    background: var(--accent-soft);
  }
</style>
