<!-- @component A menu at a point of the window, open for as long as it is mounted. `openMenu` mounts one for you. -->
<script lang="ts">
  import { flushSync } from 'svelte';
  import type { MenuEntry, MenuItem } from './menu.svelte';
  import MenuList from './MenuList.svelte';
  import { modal } from './modal';

  interface Props {
    x: number;
    y: number;
    items: MenuEntry[];
    label?: string;
    onclose(): void;
  }

  let { x, y, items, label = 'Menu', onclose }: Props = $props();

  function choose(item: MenuItem) {
    // The focus goes back first, so that the action finds it where the user left it, and may move it.
    flushSync(onclose);
    item.perform?.();
  }
</script>

<!-- A modal dialog is drawn above everything, and escapes a panel's containment. -->
<dialog
  aria-label={label}
  onpointerdown={(event) => event.target === event.currentTarget && onclose()}
  oncontextmenu={(event) => event.preventDefault()}
  {@attach modal(() => onclose())}
>
  <MenuList {items} {label} beside={new DOMRect(x, y)} onchoose={choose} />
</dialog>

<style>
  dialog {
    width: 100vw;
    max-width: none;
    height: 100vh;
    max-height: none;
    padding: 0;
    border: 0;
    outline: 0;
    background: none;
    color: var(--text);
    font: 12px/1.4 var(--sans);
  }

  dialog::backdrop {
    background: none;
  }
</style>
