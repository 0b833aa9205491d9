<script lang="ts">
  import { editors } from '../editor/editors.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { commands } from './commands';
  import { cursor } from './cursor.svelte';
  import { debug } from './debug.svelte';
  import { lookOf, trapName, trapNotes } from './describe';
  import { pauseAtFaults } from './options.svelte';
  import { type Trap, traps } from './traps.svelte';

  const hit = $derived(debug.stop && 'id' in debug.stop ? debug.stop.id : undefined);

  function show(trap: Trap) {
    const state = traps.stateOf(trap);
    if (trap.kind === 'line') void editors.open(trap.path, { line: traps.lineOf(trap) });
    else if (trap.kind !== 'watch' && state?.addresses.length) cursor.follow({ ...state, pc: state.addresses[0] });
    else traps.editing = trap;
  }
</script>

<div class="view">
  <div class="list">
    <ul aria-label="Breakpoints and watchpoints">
      {#each traps.all as trap (trap.id)}
        {@const state = traps.stateOf(trap)}
        {@const line = trap.kind === 'line' ? traps.lineOf(trap) : undefined}
        {@const name = trapName(trap, line)}
        <li aria-current={trap.id === hit}>
          <input
            type="checkbox"
            aria-label="Enable {name}"
            checked={trap.enabled}
            onchange={({ currentTarget }) => traps.put({ ...trap, enabled: currentTarget.checked })}
          />
          <button class="name" title={trap.kind === 'line' ? trap.path : name} onclick={() => show(trap)}>
            {#if trap.kind === 'watch'}
              <Icon name="eye" />
            {:else}
              <i class="trap-mark" data-look={lookOf(trap, state)}></i>
            {/if}
            <span class="truncate">{name}</span>
          </button>
          <span class="actions">
            <button class="icon-button" aria-label="Edit {name}" title="Edit" onclick={() => (traps.editing = trap)}>
              <Icon name="edit" size={12} />
            </button>
            <button class="icon-button" aria-label="Remove {name}" title="Remove" onclick={() => traps.remove([trap])}>
              <Icon name="close" size={12} />
            </button>
          </span>
          {#each trapNotes(trap, state, line) as note (note)}<p>{note}</p>{/each}
          {#if state?.problem !== undefined}<p class="problem">{state.problem}</p>{/if}
        </li>
      {/each}
    </ul>
    {#if traps.all.length === 0}<Empty>Click left of a line's number, or press F9, to stop there.</Empty>{/if}
  </div>
  <footer>
    <label title={commands.pauseAtFaults.hint}>
      <input type="checkbox" bind:checked={pauseAtFaults.value} />Pause at faults
    </label>
    {#each [commands.addBreakpoint, commands.addWatchpoint, commands.removeBreakpoints] as command (command)}
      <button
        class="icon-button"
        aria-label={command.label}
        title={command.label}
        disabled={!command.enabled()}
        onclick={command.perform}
      >
        <Icon name={command.icon} />
      </button>
    {/each}
  </footer>
</div>

<style>
  .view {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }

  .list {
    position: relative;
    overflow: hidden auto;
  }

  ul {
    margin: 0;
    padding: 4px;
    list-style: none;
  }

  li {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-items: center;
    padding-left: 4px;
    border-radius: 4px;
  }

  li:hover {
    background: var(--hover);
  }

  li[aria-current='true'] {
    background: var(--warning-soft);
  }

  input {
    margin: 0;
    accent-color: var(--accent);
  }

  .name {
    display: grid;
    grid-template-columns: 22px auto;
    justify-content: start;
    place-items: center;
    height: 22px;
  }

  .name span {
    max-width: 100%;
  }

  .actions {
    display: flex;
  }

  li:not(:hover, :focus-within) .actions {
    width: 0;
    opacity: 0;
  }

  p {
    grid-column: 2 / 4;
    margin: -1px 0 2px 5px;
    color: var(--muted);
    font-size: 10.5px;
    overflow-wrap: anywhere;
  }

  .problem {
    color: var(--warning);
  }

  footer {
    display: flex;
    align-items: center;
    padding: 1px 4px 1px 8px;
    border-top: 1px solid var(--rule);
    font-size: 11px;
    white-space: nowrap;
  }

  label {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 5px;
  }

  .icon-button:disabled {
    opacity: 0.4;
  }
</style>
