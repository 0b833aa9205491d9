<script lang="ts">
  import { app } from '../state/app.svelte';
  import Segmented from '../widgets/Segmented.svelte';
  import { priorityBitsText } from './explain';
  import { listed } from './options';

  const nvic = $derived(app.inspection?.nvic);
</script>

{#if nvic}
  <span
    class="remark"
    title="How AIRCR.PRIGROUP splits the {nvic.priorityBits} priority bits. Only a more urgent group preempts."
  >
    {priorityBitsText(nvic)}
  </span>
  <Segmented label="Exceptions to list" options={{ used: 'In use', all: 'All' }} bind:value={listed.value} />
{/if}
