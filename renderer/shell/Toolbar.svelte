<script lang="ts">
  import { contributions } from './contributions';
  import logo from './logo.svg';
  import WindowControls from './WindowControls.svelte';

  const items = contributions.flatMap(({ toolbar = [] }) => toolbar).sort((a, b) => a.order - b.order);
  const tenOf = (index: number) => Math.floor(items[index].order / 10);
</script>

<header>
  <h1><img src={logo} alt="" width="22" height="22" /><span>Tailchain</span></h1>
  {#each items as item, index (item)}
    {#if index > 0 && tenOf(index) !== tenOf(index - 1)}<hr />{/if}
    <item.view />
  {/each}
  <WindowControls />
</header>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    height: 44px;
    padding: 0 12px;
    white-space: nowrap;
    user-select: none;
  }

  h1 {
    display: flex;
    align-items: center;
    gap: 8px;
    margin: 0 6px 0 0;
    font-size: 14px;
    font-weight: 650;
  }

  hr {
    height: 20px;
    margin: 0 2px;
    border: 0;
    border-left: 1px solid var(--border);
  }

  @media (max-width: 1300px) {
    header {
      gap: 5px;
    }

    h1 span {
      display: none;
    }
  }

  /* What a menu has chosen matters more than its name, which a screen reader still gives. */
  @media (max-width: 1120px) {
    header :global(label:has(+ select)) {
      position: absolute;
      clip-path: inset(50%);
    }
  }
</style>
