<script lang="ts">
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { debug } from './debug.svelte';
  import FaultReport from './FaultReport.svelte';

  const count = $derived(debug.view?.faultCount ?? 0);
  const faults = poll('debug.faults', () => (count > 0 ? {} : undefined), 2000);
</script>

{#if count > 0}
  <div>
    {#each faults.reply ?? [] as fault, index (index)}<FaultReport {fault} {index} />{/each}
  </div>
{:else}
  <Empty>
    {app.status ? 'Nothing has faulted.' : ''} When firmware crashes, its cause, its place and the likely cure appear here.
  </Empty>
{/if}

<style>
  /* The latest is on top. */
  div {
    display: grid;
    align-content: start;
    height: 100%;
    overflow: hidden auto;
    user-select: text;
  }
</style>
