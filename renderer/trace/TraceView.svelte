<script lang="ts">
  import type { PortFormat, TraceSwitch } from '../../main/protocol/trace';
  import { byteSize, hex } from '../format';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Segmented from '../widgets/Segmented.svelte';
  import Select from '../widgets/Select.svelte';
  import { choices } from './choices.svelte';
  import Ports from './Ports.svelte';
  import RowList from './RowList.svelte';

  const pages = { ports: 'Ports', events: 'Events', instructions: 'Instructions', accesses: 'Bus' };
  const polled = poll('trace.status', () => choices.afresh({}), 250);
  const status = $derived(polled.reply);
  const watchedText = $derived(status?.watched?.text ?? '');
  const range = $derived(status?.watched?.range);
  const needsItm = $derived(choices.page === 'ports' || choices.page === 'events');

  const formats = { text: 'Text', signed: 'Signed plot', unsigned: 'Unsigned plot', float: 'Float plot' };
  const ports = $derived(choices.page === 'ports' && status ? status.ports.map(({ port }) => port) : []);
  const port = $derived(ports.find((each) => each === choices.port) ?? ports.at(0));
  const read = poll('trace.port', () => (port === undefined ? port : { port, format: choices.formats[port] }), 100);
  const content = $derived(read.reply?.port === port ? read.reply : undefined);
</script>

{#snippet toggle(name: TraceSwitch, label: string, title: string)}
  {@const on = status?.switches[name] === true}
  <button class="small-button" aria-pressed={on} {title} onclick={() => choices.flip(name, !on)}>{label}</button>
{/snippet}

<div class="view">
  <div class="bar">
    <Segmented label="Kind of trace" options={pages} bind:value={choices.page} />
    {#if !status || (needsItm && status.itm === 'absent')}
      <!-- There is nothing to control. -->
    {:else if choices.page === 'ports'}
      {@render toggle('viewer', 'SWO viewer', 'Enable the ITM now and at each reset, as a debug probe does')}
      {#if content}
        <Select
          label="Show as"
          compact
          value={content.format}
          onchoose={(format) => (choices.formats[content.port] = format as PortFormat)}
        >
          {#each Object.entries(formats) as [format, caption] (format)}<option value={format}>{caption}</option>{/each}
        </Select>
      {/if}
    {:else if choices.page === 'events'}
      {@render toggle('exceptions', 'Exceptions', 'Have the DWT report each exception, as a debug probe can')}
      {@render toggle('samples', 'PC samples', 'Have the DWT sample the PC every 16,384 cycles, as a debug probe can')}
    {:else if choices.page === 'instructions'}
      {@render toggle('instructions', 'Record', 'Keep the latest instructions. The simulation is slower meanwhile')}
      <button
        class="small-button"
        title="While paused: list the instructions that led here"
        disabled={!app.halted}
        onclick={() => choices.lookBack()}
      >
        Look back
      </button>
    {:else}
      <input
        class="small-field mono"
        aria-label="Range to trace"
        placeholder="variable, peripheral or range"
        spellcheck="false"
        maxlength="1024"
        value={watchedText}
        onchange={({ currentTarget }) => choices.watch(currentTarget.value)}
      />
      {#if range}<span class="remark truncate">{byteSize(range.length)} at {hex(range.address)}</span>{/if}
    {/if}
  </div>

  <div class="page">
    {#if !status}
      <Empty>Open a project or firmware to trace it.</Empty>
    {:else if needsItm && status.itm === 'absent'}
      <Empty>
        This core is configured without an ITM. Set <code>core.trace</code> to <code>itm</code> in the board file.
      </Empty>
    {:else if choices.page === 'ports'}
      <Ports {status} {port} {content} />
    {:else}
      {#key choices.page}
        <RowList list={choices.page} label={pages[choices.page]}>
          {#if choices.page === 'events'}
            The DWT has sent nothing. Turn on Exceptions or PC samples, or set up its comparators in the firmware.
          {:else if choices.page === 'instructions' && status.switches.instructions}
            Run or step to see each instruction that the core executes.
          {:else if choices.page === 'instructions'}
            Pause and press Look back to see how the program got there, or turn on Record to follow it as it runs.
          {:else if range}
            The core has not read or written {watchedText} since the trace began. Run on, or reset.
          {:else if status.watched}
            This firmware has no {watchedText}. Enter another name or range.
          {:else}
            Enter a global variable, a peripheral or a range such as <code>0x20000000+64</code> to see each read and write
            of it.
          {/if}
        </RowList>
      {/key}
    {/if}
  </div>
</div>

<style>
  .view {
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 8px;
    padding: 4px 8px;
    border-bottom: 1px solid var(--rule);
  }

  input {
    flex: 0 1 220px;
  }

  .page {
    position: relative;
    flex: 1;
    min-height: 0;
  }

  code {
    font-family: var(--mono);
  }
</style>
