<script lang="ts">
  import type { SourceFrame, TaskView } from '../../main/protocol/values';
  import { editors } from '../editor/editors.svelte';
  import { hex } from '../format';
  import Icon from '../widgets/Icon.svelte';
  import { pathOfSource } from '../workspace/source-paths';
  import StackBar from './StackBar.svelte';

  let { task }: { task: TaskView } = $props();
  let open = $state(false);

  const kernelFile =
    /(^|[\\/])(tasks|queue|list|timers|event_groups|stream_buffer|port\w*|mpu_wrappers\w*|cmsis_os2?)\.[ch]$/;
  /** Every waiting task is in the kernel. Its own code says more. */
  const own = $derived(task.frames.find(({ file }) => !kernelFile.test(file ?? '')) ?? task.frames.at(-1));
  const inherited = $derived(task.basePriority !== undefined && task.basePriority !== task.priority);
</script>

{#snippet place({ function: name, file, line, site }: SourceFrame)}
  {@const path = pathOfSource(file ?? '')}
  {@const where = file === undefined ? hex(site) : `${file.replace(/.*[\\/]/s, '')}:${line}`}
  <button
    class="place truncate"
    disabled={!path}
    title="{name ?? ''} at {where}"
    onclick={() => path && editors.open(path, { line })}
  >
    {name ?? ''} <span>{where}</span>
  </button>
{/snippet}

<tr class:running={task.state === 'running'}>
  <th scope="row">
    <button class="name" aria-expanded={open} title="Show its call stack" onclick={() => (open = !open)}>
      <i class:open><Icon name="chevron" size={11} /></i><span class="truncate">{task.name || hex(task.id)}</span>
    </button>
  </th>
  <td class="state {task.state}">{task.state}</td>
  <td class="priority" title={inherited ? `Inherited through a mutex. Its own is ${task.basePriority}.` : undefined}>
    {task.priority}{inherited ? ` (${task.basePriority})` : ''}
  </td>
  <td><StackBar label="Stack of {task.name}" use={task.stack} /></td>
  <td>
    {#if own}{@render place(own)}{/if}
  </td>
</tr>
{#if open}
  <tr>
    <td class="frames" colspan="5">
      {#each task.frames as frame, index (index)}{@render place(frame)}{:else}Its saved registers cannot be read.{/each}
    </td>
  </tr>
{/if}

<style>
  th,
  td {
    height: 20px;
    padding: 0 4px;
    font-weight: 400;
    text-align: left;
  }

  tr.running {
    background: var(--accent-soft);
  }

  .name {
    display: flex;
    align-items: center;
    gap: 2px;
    max-width: 100%;
    font-weight: 500;
  }

  i {
    display: flex;
    color: var(--muted);
    rotate: -90deg;
  }

  i.open {
    rotate: none;
  }

  .state {
    color: var(--muted);
    text-transform: capitalize;
  }

  .state.running {
    color: var(--accent);
    font-weight: 600;
  }

  .state.ready {
    color: var(--text);
  }

  .priority {
    text-align: right;
  }

  .place {
    display: block;
    max-width: 100%;
    margin-left: 6px;
    font-size: 11px;
  }

  .place:enabled:hover {
    text-decoration: underline;
  }

  .place span {
    color: var(--muted);
  }

  .frames {
    padding: 1px 12px 4px 20px;
    line-height: 17px;
  }
</style>
