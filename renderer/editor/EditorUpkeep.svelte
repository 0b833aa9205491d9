<script lang="ts">
  import { app } from '../state/app.svelte';
  import { boardPreview } from './board-preview.svelte';
  import { editors } from './editors.svelte';
  import { keyboard } from './keyboard.svelte';
  import TabMemory from './tabs/TabMemory.svelte';
  import TabUpkeep from './tabs/TabUpkeep.svelte';

  $effect(() => app.on('document.changed', ({ path, disk }) => editors.tabAt(path)?.diskChanged(disk)));
  $effect(() => boardPreview.keepOnlyFor(editors.dirtyPaths));
</script>

<svelte:window onfocusin={() => keyboard.look()} onfocusout={() => keyboard.look()} />

<TabMemory />
{#each editors.tabs as tab (tab)}<TabUpkeep {tab} />{/each}
