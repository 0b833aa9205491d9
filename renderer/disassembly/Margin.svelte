<!-- @component An instruction's breakpoint, and the arrow of the frame that is at it. -->
<script lang="ts">
  import { openCodeMenu } from '../debug/code-menu';
  import { lookOf } from '../debug/describe';
  import { traps } from '../debug/traps.svelte';
  import { hexDigits } from '../format';
  import { app } from '../state/app.svelte';

  let { address }: { address: number } = $props();

  const place = $derived({ kind: 'address', address } as const);
  const trap = $derived(traps.at(place).at(0));
</script>

<button
  class="trap-mark"
  tabindex="-1"
  aria-label="Breakpoint at {hexDigits(address)}"
  aria-pressed={trap !== undefined}
  data-look={trap && lookOf(trap, traps.stateOf(trap))}
  data-frame={address === app.inspection?.core.r[15] ? 'current' : undefined}
  onclick={() => traps.toggle(place)}
  oncontextmenu={(event) => openCodeMenu(event, place)}
></button>
