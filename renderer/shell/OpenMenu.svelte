<script lang="ts">
  import ContextMenu from '../widgets/ContextMenu.svelte';
  import { closeMenu, shownMenu } from '../widgets/menu.svelte';

  const menu = $derived(shownMenu());
</script>

{#key menu}
  {#if menu}<ContextMenu {...menu} onclose={closeMenu} />{/if}
{/key}
