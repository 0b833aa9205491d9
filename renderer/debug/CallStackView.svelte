<script lang="ts">
  import { hex } from '../format';
  import { app } from '../state/app.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { cursor } from './cursor.svelte';
  import { debug } from './debug.svelte';
  import { describeStop, lineName } from './describe';

  const words = $derived(debug.stop && describeStop(debug.stop));
  const rows: HTMLElement[] = $state([]);

  function select(index: number) {
    if (index < debug.topIndex || index >= debug.stack.length) return;
    debug.frameIndex = index;
    cursor.reveal(debug.stack[index]);
    rows[index]?.focus();
  }

  function onkeydown(event: KeyboardEvent) {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    select(debug.frameIndex + step);
  }
</script>

{#if debug.stack.length > 0}
  <div class="view">
    {#if words}
      <p class:alarming={words.alarming}><b>{words.label}</b>{words.detail ?? ''}</p>
    {/if}
    <ol aria-label="Frames">
      {#each debug.stack as frame, index (index)}
        {@const selected = index === debug.frameIndex}
        {#if frame.interruptedBy !== undefined}<li class="boundary">{frame.interruptedBy} interrupted</li>{/if}
        <li hidden={index < debug.topIndex}>
          <button
            bind:this={rows[index]}
            aria-current={selected}
            tabindex={selected ? 0 : -1}
            title="{frame.function ?? 'No function'} at {hex(frame.pc)}{frame.file
              ? `\n${frame.file}:${frame.line}`
              : ''}"
            onclick={() => select(index)}
            {onkeydown}
          >
            <span class="name truncate">{frame.function ?? '?'}</span>
            {#if frame.inlined}<i>inlined</i>{/if}
            <span class="where truncate">{lineName(frame)}</span>
          </button>
        </li>
      {/each}
    </ol>
  </div>
{:else if app.status}
  <Empty>Pause, or set a breakpoint, to see the calls that led there.</Empty>
{:else}
  <Empty>Run some firmware and pause it to see its calls.</Empty>
{/if}

<style>
  .view {
    height: 100%;
    overflow: hidden auto;
  }

  p {
    margin: 0;
    padding: 4px 10px;
    border-bottom: 1px solid var(--rule);
    color: var(--muted);
    font-size: 11px;
    overflow-wrap: anywhere;
  }

  b {
    display: block;
    color: var(--text);
    font-weight: 600;
  }

  .alarming b {
    color: var(--error);
  }

  ol {
    margin: 0;
    padding: 4px;
    list-style: none;
  }

  button {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 6px;
    width: 100%;
    padding: 2px 6px;
    border-radius: 4px;
    line-height: 17px;
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-current='true'] {
    background: var(--accent-soft);
  }

  button[aria-current='true'] .name {
    color: var(--accent);
    font-weight: 600;
  }

  i,
  .where,
  .boundary {
    color: var(--muted);
    font-size: 10.5px;
  }

  .where {
    margin-left: auto;
  }

  .boundary {
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 1px 6px;
    color: var(--warning);
  }

  .boundary::before,
  .boundary::after {
    content: '';
    flex: 1;
    border-top: 1px dashed;
  }
</style>
