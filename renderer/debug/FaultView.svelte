<script lang="ts">
  import { untrack } from 'svelte';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { debug } from './debug.svelte';
  import FaultReport from './FaultReport.svelte';

  const count = $derived(debug.view?.faultCount ?? 0);
  const faults = poll('debug.faults', () => (count > 0 ? {} : undefined), 2000);

  /** The fault that the run has gone back to look into. */
  let last = $state.raw<{ run: number; cause: string }>();
  $effect(() => {
    const fault = faults.reply?.at(0);
    if (fault) last = { run: untrack(() => app.run), cause: fault.cause };
  });
</script>

{#if count > 0}
  <div>
    {#each faults.reply ?? [] as fault, index (index)}<FaultReport {fault} {index} />{/each}
  </div>
{:else if last?.run === app.run}
  <Empty>The run has gone back to before this fault, which it may come to again.<br /><b>{last.cause}</b></Empty>
{:else}
  <Empty>
    {app.status ? 'Nothing has faulted.' : ''} When firmware crashes, its cause, its place and the likely cure appear here.
  </Empty>
{/if}

<style>
  div {
    display: grid;
    align-content: start;
    height: 100%;
    overflow: hidden auto;
    user-select: text;
  }
</style>
