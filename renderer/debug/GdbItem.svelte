<script lang="ts">
  import { untrack } from 'svelte';
  import { app } from '../state/app.svelte';
  import { notices } from '../state/notices.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { debug } from './debug.svelte';
  import { gdbPort, servesGdb } from './options.svelte';
  import StatusPopover from '../widgets/StatusPopover.svelte';

  const port = $derived(debug.view?.gdb.port);
  const problem = $derived(debug.view?.gdb.problem);
  const connected = $derived(debug.view?.gdb.connected);

  $effect(() => {
    // A worker that has crashed is replaced at the next load, and knows nothing.
    void app.target;
    void app.request('debug.gdb', { port: servesGdb.value ? gdbPort.value : undefined });
  });

  /** There only while it is open, and then it tells of the problem itself. */
  let card = $state<HTMLElement>();
  $effect(() => {
    if (problem === undefined || untrack(() => card)) return;
    const notice = {
      severity: 'error',
      message: `${problem} Choose another port under GDB in the status bar.`,
    } as const;
    untrack(() => notices.add(notice));
    return () => notices.dismiss(notice);
  });

  function setPort({ currentTarget: field }: { currentTarget: HTMLInputElement }) {
    if (field.reportValidity()) gdbPort.value = field.valueAsNumber;
  }
</script>

{#if debug.view}
  <StatusPopover id="gdb" label="GDB server" hint="Let GDB or another editor debug this run">
    {#snippet reading()}
      {#if problem !== undefined}<Icon name="alert" size={12} />{/if}
      <span class:connected>GDB {port === undefined ? 'off' : connected ? 'connected' : `:${port}`}</span>
    {/snippet}
    <div bind:this={card}>
      <label><input type="checkbox" role="switch" bind:checked={servesGdb.value} />Serve GDB</label>
      <label>
        Port
        <input class="field" type="number" required min="1" max="65535" value={gdbPort.value} onchange={setPort} />
      </label>
    </div>
    {#if problem !== undefined}
      <p role="alert"><span class="problem">{problem} Choose another, or end the program that has it.</span></p>
    {:else if connected}
      <p>GDB is connected.</p>
    {:else if port !== undefined}
      <p>In GDB, type</p>
      <code class="mono">target extended-remote 127.0.0.1:{port}</code>
    {/if}
    <p>Any program on this computer can connect, and no other computer.</p>
  </StatusPopover>
{/if}

<style>
  div,
  label {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  div {
    justify-content: space-between;
    margin-top: 4px;
  }

  .field {
    width: 84px;
  }

  .connected {
    color: var(--good);
    font-weight: 600;
  }

  .problem {
    color: var(--error);
  }

  code {
    user-select: all;
  }
</style>
