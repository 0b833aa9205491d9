<script lang="ts">
  import type { PortContent, TraceStatus } from '../../main/protocol/trace';
  import { brief } from '../format';
  import Empty from '../widgets/Empty.svelte';
  import { choices } from './choices.svelte';
  import PortPlot from './PortPlot.svelte';
  import PortText from './PortText.svelte';

  interface Props {
    status: TraceStatus;
    port: number | undefined;
    content: PortContent | undefined;
  }

  let { status, port, content }: Props = $props();
</script>

{#if port !== undefined}
  <div class="ports">
    <div class="list" role="group" aria-label="Stimulus ports">
      {#each status.ports as each (each.port)}
        <button aria-pressed={each.port === port} onclick={() => (choices.port = each.port)}>
          Port {each.port} <span title="Writes">{brief(each.writes)}</span>
        </button>
      {/each}
    </div>
    {#key port}
      {#if content?.format === 'text'}
        <PortText label="Text of port {port}" text={content.text} />
      {:else if content}
        <PortPlot label="Plot of port {port}" seconds={content.seconds} values={content.values} />
      {/if}
    {/key}
  </div>
{:else if status.itm === 'off'}
  <Empty>
    The ITM is off. If the firmware calls ITM_SendChar and leaves the set-up to a debugger, turn on SWO viewer and
    reset. Or open the example “printf over SWO”.
  </Empty>
{:else}
  <Empty>The ITM is on. Call ITM_SendChar for text, or write numbers to another stimulus port for a plot.</Empty>
{/if}

<style>
  .ports {
    display: grid;
    grid-template: minmax(0, 1fr) / auto minmax(0, 1fr);
    height: 100%;
  }

  .list {
    min-width: 110px;
    padding: 4px;
    overflow-y: auto;
    border-right: 1px solid var(--rule);
  }

  button {
    display: flex;
    justify-content: space-between;
    gap: 8px;
    width: 100%;
    padding: 2px 6px;
    border-radius: 4px;
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }

  span {
    color: var(--muted);
    font-variant-numeric: tabular-nums;
  }
</style>
