<script lang="ts">
  import { hex } from '../format';
  import { app } from '../state/app.svelte';
  import Segmented from '../widgets/Segmented.svelte';
  import { numberFormat } from './options';

  const fpu = $derived(app.inspection?.fpu);
  const stacking = $derived.by(() => {
    if (!fpu?.enabled) return 'Off: CPACR denies access';
    if (fpu.lazySavePending) return `Lazy save pending at ${hex(fpu.reservedFrame)}`;
    if (!fpu.automaticStacking) return 'Automatic stacking is off';
    if (!fpu.contextActive) return 'No FP context to stack';
    return `FP context live, stacked ${fpu.lazyStacking ? 'lazily' : 'at once'}`;
  });
</script>

{#if fpu?.present}
  <span class="remark" class:pending={fpu.lazySavePending}>{stacking}</span>
  <Segmented label="Number format" options={{ float: 'Float', hex: 'Hex' }} bind:value={numberFormat.value} />
{/if}

<style>
  .pending {
    color: var(--warning);
  }
</style>
