<script lang="ts">
  import { app } from '../state/app.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { editors } from './editors.svelte';
  import DiskBar from './tabs/DiskBar.svelte';
  import TabStrip from './tabs/TabStrip.svelte';
  import TextPane from './TextPane.svelte';

  /** The editor stays mounted behind other panels, where it has no width. */
  let width = $state(0);
  const firmware = $derived(app.target?.firmware);
  const hasFiles = $derived(app.target?.project !== undefined || firmware?.sources.some(({ path }) => path));
</script>

<div bind:clientWidth={width}>
  {#if editors.active}
    <TabStrip />
    {#each [editors.active] as tab (tab)}
      <DiskBar {tab} />
      {#if width > 0}<TextPane {tab} />{/if}
    {/each}
  {:else if hasFiles}
    <Empty>Choose a file in the Files panel to edit it.</Empty>
  {:else if firmware}
    <Empty>
      {firmware.fileName} came without source. Read it in the Disassembly tab, or choose an example in the toolbar.
    </Empty>
  {:else}
    <Empty>Choose an example in the toolbar, or open a project.</Empty>
  {/if}
</div>

<style>
  div {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
</style>
