<!-- @component Keeps the native window's menus and looks in step with the page. -->
<script lang="ts">
  import { isDesktop } from '../connection/connect';
  import { app } from '../state/app.svelte';
  import { appearance } from './appearance';
  import { allCommands, performCommand } from './commands';
  import { menusOf } from './menus';
  import { presentation } from './presentation.svelte';

  if (isDesktop()) {
    // As text, so that a frame that changes no command sends nothing.
    const menus = $derived(JSON.stringify(menusOf(allCommands())));
    $effect(() => void app.request('shell.menus', JSON.parse(menus)));
    $effect(() => void app.request('shell.appearance', appearance()));
    $effect(() => app.on('shell.command', ({ id }) => performCommand(id)));
  }
</script>

<!-- A browser keeps Escape to itself while it fills the screen. -->
<svelte:document onfullscreenchange={() => document.fullscreenElement ?? presentation.leave()} />
