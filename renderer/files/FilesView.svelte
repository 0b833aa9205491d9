<script lang="ts">
  import { app } from '../state/app.svelte';
  import Empty from '../widgets/Empty.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { commands } from '../workspace/commands';
  import FileTree from './FileTree.svelte';
  import Footprint from './Footprint.svelte';
  import { tree } from './tree.svelte';

  const { project, firmware } = $derived(app.target ?? { project: undefined, firmware: undefined });
</script>

{#if project || firmware}
  <div class="view">
    <header>
      <span class="caption truncate" title={project?.folder}>{project?.name ?? 'Sources'}</span>
      {#if project}
        <button class="icon-button" aria-label="New file" title="New file" onclick={() => tree.beginNew('file')}>
          <Icon name="plus" />
        </button>
        <button class="icon-button" aria-label="New folder" title="New folder" onclick={() => tree.beginNew('folder')}>
          <Icon name="folder" />
        </button>
      {/if}
    </header>
    {#if project?.isSetUp === false}
      <p>
        This folder has no tailchain.yaml.
        <button class="small-button" onclick={commands.setUpFolder.perform}>Set up…</button>
      </p>
    {:else if firmware?.sourcesMoved}
      <p role="status">
        Its sources were not found. Where are they?
        <button class="small-button" onclick={commands.locateSources.perform}>Locate…</button>
        <button class="small-button" onclick={() => app.request('sources.dismiss', {})}>Skip</button>
      </p>
    {:else if !project && firmware?.sources.length === 0}
      <p class="plain">This firmware has no debug information. Open an ELF file built with -g to see its sources.</p>
    {/if}
    <FileTree />
    {#if firmware}<Footprint {firmware} />{/if}
  </div>
{:else}
  <Empty>Choose an example, open a folder, or drop an ELF file on the window.</Empty>
{/if}

<style>
  .view {
    display: flex;
    flex-direction: column;
    height: 100%;
    overflow: hidden auto;
  }

  header {
    display: flex;
    flex: none;
    align-items: center;
    height: 24px;
    padding: 0 4px 0 10px;
  }

  span {
    flex: 1;
  }

  p {
    display: flex;
    flex-wrap: wrap;
    gap: 5px;
    margin: 0 4px 4px;
    padding: 6px;
    border-radius: 4px;
    background: var(--accent-soft);
  }

  .plain {
    background: none;
    color: var(--muted);
  }
</style>
