<script lang="ts">
  import type { PortFormat, TraceStatus } from '../../main/protocol/trace';
  import { brief } from '../format';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Select from '../widgets/Select.svelte';
  import { choices } from './choices.svelte';
  import PortPlot from './PortPlot.svelte';
  import PortText from './PortText.svelte';

  let { status }: { status: TraceStatus } = $props();

  const captions = { text: 'Text', signed: 'Signed plot', unsigned: 'Unsigned plot', float: 'Float plot' };
  const port = $derived((status.ports.find(({ port }) => port === choices.port) ?? status.ports.at(0))?.port);
  const polled = poll('trace.port', () => (port === undefined ? port : { port, format: choices.formats[port] }), 100);
  const content = $derived(polled.reply?.port === port ? polled.reply : undefined);
</script>

{#if port !== undefined}
  <div class="ports">
    <div class="side">
      <div class="list" role="group" aria-label="Stimulus ports">
        {#each status.ports as each (each.port)}
          <button aria-pressed={each.port === port} onclick={() => (choices.port = each.port)}>
            Port {each.port} <span title="Writes">{brief(each.writes)}</span>
          </button>
        {/each}
      </div>
      <Select
        label="Show port as"
        compact
        unlabelled
        value={content?.format ?? 'text'}
        onchoose={(format) => (choices.formats[port] = format as PortFormat)}
      >
        {#each Object.entries(captions) as [format, caption] (format)}<option value={format}>{caption}</option>{/each}
      </Select>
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

  .side {
    display: grid;
    grid-template-rows: minmax(0, 1fr) auto;
    gap: 4px;
    padding: 4px;
    border-right: 1px solid var(--rule);
  }

  .list {
    overflow-y: auto;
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
