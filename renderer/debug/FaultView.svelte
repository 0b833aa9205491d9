<script lang="ts">
  import { untrack } from 'svelte';
  import { lendHeight, revealPanel } from '../dock/dock';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { debug } from './debug.svelte';
  import FaultReport from './FaultReport.svelte';

  const count = $derived(debug.view?.faultCount ?? 0);
  const faults = poll('debug.faults', () => (count > 0 ? {} : undefined), 2000);

  /** The latest is on top, but stays below the fault that led to it. */
  const orderOf = (index: number) =>
    -(faults.reply?.findLastIndex(({ firstCause }, at) => at <= index && firstCause === undefined) ?? 0);

  // It took the console's place, and gives it back to a new run.
  const firstRun = app.run;
  $effect(() => {
    if (app.run !== firstRun) untrack(() => count === 0 && revealPanel('console'));
  });

  /** The fault that the run has gone back to look into. */
  let last = $state.raw<{ run: number; cause: string }>();
  $effect(() => {
    const fault = faults.reply?.at(0);
    if (fault) last = { run: untrack(() => app.run), cause: fault.cause };
  });

  const shownCount = $derived(faults.reply?.length ?? 0);

  /** In a small window the cure would be out of sight. */
  function makeRoomForCure(list: HTMLElement) {
    if (shownCount === 0) return;
    const bottoms = Array.from(list.querySelectorAll('dl'), (facts) => facts.getBoundingClientRect().bottom);
    const margin = 10;
    return untrack(() => lendHeight('fault', Math.min(...bottoms) + margin - list.getBoundingClientRect().bottom));
  }
</script>

{#if count > 0}
  <div {@attach makeRoomForCure}>
    {#if app.status?.condition.kind === 'lockup'}
      <p style:order={-count}>
        The core is locked up. Press Reset to start again{app.halted ? ', or Run to wait for a watchdog' : ''}.
      </p>
    {/if}
    {#each faults.reply ?? [] as fault, index (index)}<FaultReport {fault} {index} order={orderOf(index)} />{/each}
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

  p {
    margin: 0;
    padding: 4px 10px 0;
    color: var(--error);
  }
</style>
