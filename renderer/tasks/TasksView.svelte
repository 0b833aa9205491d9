<script lang="ts">
  import { hex } from '../format';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { stackBytes } from './stack-bytes';
  import StackBar from './StackBar.svelte';
  import TaskRow from './TaskRow.svelte';

  const polled = poll('stacks.read', () => ({}), 300);
  const stacks = $derived(app.inspection && polled.reply);

  const method =
    'The high-water mark is the lowest word of the stack that has been written, found by looking at RAM. ' +
    'Room that was reserved and never written, or written only with zeros, does not count.';
</script>

{#if stacks}
  {@const { mainStack, tasks } = stacks}
  <div class="view">
    <div class="main">
      <h2 class="caption" title={method}>Main stack</h2>
      {#if mainStack}
        <StackBar label="High-water mark of the main stack" use={mainStack} />
        <p title={method}>
          High-water mark <b>{stackBytes(mainStack.peak ?? 0)}</b> below {hex(mainStack.top)} ·
          {mainStack.now === undefined ? 'MSP is elsewhere now' : `${stackBytes(mainStack.now)} in use now`} ·
          {stackBytes(mainStack.spare ?? 0)} never used
        </p>
      {:else}
        <p>The initial stack pointer is not in RAM.</p>
      {/if}
    </div>
    {#if tasks?.length}
      <table class="data-table" aria-label="FreeRTOS tasks">
        <thead>
          <tr>
            <th class="left first" style:width="20%">Task</th>
            <th class="left" style:width="70px">State</th>
            <th style:width="46px">Priority</th>
            <th style:width="30%">Most stack used</th>
            <th class="left where">Where</th>
          </tr>
        </thead>
        <tbody>
          {#each tasks as task (task.id)}<TaskRow {task} />{/each}
        </tbody>
      </table>
    {:else}
      <p class="none">
        {tasks
          ? 'FreeRTOS has no tasks yet. Run until they have been created.'
          : 'Open firmware that uses FreeRTOS to see its tasks here.'}
      </p>
    {/if}
  </div>
{:else if !app.inspection}
  <Empty>Open firmware to see how much stack it uses.</Empty>
{/if}

<style>
  .view {
    height: 100%;
    overflow: hidden auto;
  }

  .main {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 1px 10px;
    padding: 6px 8px 5px;
    border-bottom: 1px solid var(--rule);
  }

  h2 {
    align-self: center;
    margin: 0;
  }

  p {
    grid-column: span 2;
    margin: 0;
    color: var(--muted);
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }

  b {
    color: var(--text);
  }

  .none {
    padding: 16px 12px;
    font-size: inherit;
    text-align: center;
  }

  .left {
    text-align: left;
  }

  .first {
    padding-left: 17px;
  }

  .where {
    padding-left: 10px;
  }
</style>
