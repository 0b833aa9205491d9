<!-- @component The right end of the toolbar. -->
<script lang="ts">
  import { isDesktop } from '../connection/connect';
  import CommandButton from '../widgets/CommandButton.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { openMenu } from '../widgets/menu.svelte';
  import { allCommands, performCommand } from './commands';
  import { menuEntries, menusOf } from './menus';
  import { presentation } from './presentation.svelte';

  const commands = allCommands();
  const showMenus = (button: Element) => openMenu(button, menuEntries(menusOf(commands), performCommand));
</script>

<div role="group" aria-label="Window">
  {#if presentation.on}
    <CommandButton command={commands.leavePresentation} />
  {:else}
    <CommandButton command={commands.palette} iconOnly quiet />
    <CommandButton command={commands.presentation} iconOnly quiet />
    {#if !isDesktop()}
      <button
        class="button quiet"
        aria-label="Menu"
        title="Menu"
        aria-haspopup="menu"
        onclick={({ currentTarget }) => showMenus(currentTarget)}
      >
        <Icon name="menu" />
      </button>
    {/if}
  {/if}
</div>

<style>
  div {
    display: flex;
    margin-left: auto;
  }
</style>
