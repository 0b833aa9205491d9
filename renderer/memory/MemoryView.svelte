<script lang="ts">
  import { longestKey } from '../../main/protocol/values';
  import { debug } from '../debug/debug.svelte';
  import { app } from '../state/app.svelte';
  import { remembered } from '../state/remembered.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Segmented from '../widgets/Segmented.svelte';
  import MemoryGrid from './MemoryGrid.svelte';
  import { place } from './place.svelte';

  const groups = { '1': '1', '2': '2', '4': '4' };
  const saved = remembered<keyof typeof groups>('memory.group', '1');
  const group = $derived(saved.value === '2' ? 2 : saved.value === '4' ? 4 : 1);
  let problem = $state<string>();

  async function go(event: SubmitEvent) {
    event.preventDefault();
    const found = await app.request('memory.find', { frame: debug.frameIndex, expression: place.expression });
    problem = found && 'problem' in found ? found.problem : undefined;
    if (found && 'address' in found) place.goTo(found.address, found.size);
  }
</script>

{#if app.inspection}
  <div class="view">
    <form onsubmit={go}>
      <input
        class="small-field mono"
        aria-label="Address or expression"
        aria-invalid={problem !== undefined}
        placeholder="Go to an address or an expression: 0x20000000, buffer, $sp"
        spellcheck="false"
        maxlength={longestKey}
        bind:value={place.expression}
        oninput={() => (problem = undefined)}
      />
      <span class="remark">Bytes</span>
      <Segmented label="Bytes in a group" options={groups} bind:value={saved.value} />
    </form>
    {#if problem}<p role="alert">{problem}</p>{/if}
    <MemoryGrid {group} />
  </div>
{:else}
  <Empty>Open firmware to look at its memory.</Empty>
{/if}

<style>
  .view {
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  form {
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 5px 8px;
    border-bottom: 1px solid var(--rule);
  }

  input {
    flex: 1;
    margin-right: 4px;
  }

  p {
    margin: 0;
    padding: 3px 8px;
    background: var(--error-soft);
    color: var(--error);
  }
</style>
