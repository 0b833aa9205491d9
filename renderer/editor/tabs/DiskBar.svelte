<!-- What stands between a tab and its file, and the ways out. -->
<script lang="ts">
  import Icon from '../../widgets/Icon.svelte';
  import { editors } from '../editors.svelte';
  import { fileNameOf } from './labels';
  import type { Tab } from './tab.svelte';

  let { tab }: { tab: Tab } = $props();

  const { disk, failure } = $derived(tab);
  const name = $derived(fileNameOf(tab.path));
</script>

{#snippet choice(label: string, title: string, action: () => unknown)}
  <button
    class="small-button"
    {title}
    onclick={() => {
      editors.show(tab);
      action();
    }}
  >
    {label}
  </button>
{/snippet}

{#if tab.inConflict}
  <div role="alert">
    <Icon name="alert" />
    <p>
      {#if disk.kind === 'text'}
        {name} has changed on disk since you began these edits.
      {:else if disk.kind === 'missing'}
        {name} has been deleted or moved.
      {:else}
        {name} has changed on disk. {disk.cause}
      {/if}
    </p>
    {@render choice('Keep mine', 'Keep this text. Saving it replaces what is on disk', () => tab.keepMine())}
    {#if disk.kind === 'text'}
      {@const theirs = disk}
      {@render choice('Take theirs', 'Load the file. Undo brings your text back', () => tab.takeTheirs(theirs))}
    {:else}
      {@render choice('Close', 'Close this tab', () => editors.close(tab))}
    {/if}
  </div>
{:else if failure && tab.dirty}
  <div role="alert" class="failed">
    <Icon name="error" />
    <p>{failure.cause} Your edits are still here.</p>
    {#if failure.kind === 'unencodable'}
      {@render choice('Save as UTF-8', 'Change the encoding of the whole file', () => tab.save(true))}
    {:else}
      {@render choice('Try again', 'Save the file', () => tab.save())}
    {/if}
  </div>
{/if}

<style>
  div {
    display: flex;
    flex: none;
    align-items: center;
    gap: 6px;
    padding: 5px 8px 5px 10px;
    background: var(--warning-soft);
    color: var(--warning);
  }

  .failed {
    background: var(--error-soft);
    color: var(--error);
  }

  p {
    flex: 1;
    margin: 0;
    overflow-wrap: anywhere;
  }

  p,
  button {
    color: var(--text);
  }
</style>
