<script lang="ts">
  import { app } from '../state/app.svelte';
  import Empty from '../widgets/Empty.svelte';
  import ExceptionRow from './ExceptionRow.svelte';
  import { isInUse } from './explain';
  import NestingStack from './NestingStack.svelte';
  import { listed } from './options';

  const latencyText = "Cycles from the request to the handler's first instruction";
  const durationText = "Cycles from the handler's first instruction to its return, with any that preempt it";

  const nvic = $derived(app.inspection?.nvic);

  // A row stays for the rest of the run, or disabling an interrupt would take its switch away.
  let seen = { run: 0, numbers: [] as number[] };
  const rows = $derived.by(() => {
    const exceptions = nvic?.exceptions ?? [];
    const earlier = seen.run === app.run ? seen.numbers : [];
    const used = exceptions.filter((exception) => isInUse(exception) || earlier.includes(exception.number));
    seen = { run: app.run, numbers: used.map(({ number }) => number) };
    return listed.value === 'all' ? exceptions : used;
  });

  // Such as the DMA streams', which differ only at the end.
  const hasLongNames = $derived(rows.some(({ name }) => name.length > 10));

  function maskLineAt(index: number) {
    const mask = nvic?.mask;
    if (!mask) return undefined;
    const firstMasked = rows.findIndex(({ priority }) => priority >= mask.priority);
    if (firstMasked >= 0) return index === firstMasked ? 'above' : undefined;
    return index === rows.length - 1 ? 'below' : undefined;
  }

  // A row that moves to its new priority would lose the keyboard's focus.
  const order = $derived(rows.map(({ number }) => number).join());
  let focused: Element | null = null;
  $effect.pre(() => {
    void order;
    focused = document.activeElement;
  });
  $effect(() => {
    void order;
    if (focused instanceof HTMLInputElement && focused !== document.activeElement) focused.focus();
  });
</script>

{#if nvic}
  <div class="view">
    <div class="list">
      <table class="data-table" aria-label="Exceptions, most urgent first">
        <thead>
          <tr>
            <th class="name" class:long={hasLongNames}>Exception</th>
            <th style:width="24px">IRQ</th>
            <th style:width="50px">Priority</th>
            <th style:width="52px" title="Group priority, which preempts, and sub-priority, which breaks ties">
              Grp · sub
            </th>
            <th class="state" title="Enabled">En</th>
            <th class="state" style:width="30px" title="Pending">Pend</th>
            <th class="state" title="Active">Act</th>
            <th class="taken" style:width="52px" title="Times taken since power-on">Taken</th>
            <th class="wide" style:width="84px" title={latencyText}>Latency: least</th>
            <th class="wide" title={latencyText}>mean</th>
            <th class="latency" style:width="46px" title="Worst latency. {latencyText}">
              <span class="narrow">Latency</span><span class="wide">worst</span>
            </th>
            <th class="wide" style:width="96px" title={durationText}>Duration: least</th>
            <th class="wide" title={durationText}>mean</th>
            <th class="wide" title={durationText}>worst</th>
            <th class="note">State</th>
          </tr>
        </thead>
        <tbody>
          {#each rows as exception, index (exception.number)}
            <ExceptionRow {exception} {nvic} maskLine={maskLineAt(index)} />
          {/each}
        </tbody>
      </table>
      {#if rows.length === 0}
        <Empty>The firmware has set up no interrupt. Choose All to enable or pend one yourself.</Empty>
      {/if}
    </div>
    <NestingStack {nvic} sleeping={app.inspection?.core.sleeping ?? false} />
  </div>
{:else}
  <Empty>Open firmware or choose an example to watch its interrupts.</Empty>
{/if}

<style>
  .view {
    display: flex;
    height: 100%;
  }

  .list {
    position: relative;
    flex: 1;
    overflow: auto;
  }

  table {
    min-width: 300px;
  }

  .name {
    width: 80px;
    padding-left: 10px;
    text-align: left;
  }

  .long {
    width: 108px;
  }

  .state {
    width: 26px;
    padding: 0;
    text-align: center;
  }

  .note {
    padding-left: 10px;
    text-align: left;
  }

  @container (max-width: 570px) {
    table :global(:is(.taken, .latency)) {
      display: none;
    }
  }

  @container (max-width: 440px) {
    table :global(.note) {
      display: none;
    }

    th.name {
      width: auto;
    }
  }

  th.wide {
    width: 54px;
  }

  @container (max-width: 999px) {
    table :global(.wide) {
      display: none;
    }
  }

  @container (min-width: 1000px) {
    .narrow {
      display: none;
    }
  }

  @container (min-width: 700px) {
    .name {
      width: 130px;
    }
  }
</style>
