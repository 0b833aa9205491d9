<script lang="ts">
  import BasicControls from './BasicControls.svelte';
  import { contributions } from './contributions';
  import logo from './logo.svg';
  import WindowControls from './WindowControls.svelte';

  const items = contributions.flatMap(({ toolbar = [] }) => toolbar).sort((a, b) => a.order - b.order);
  const tenOf = (order: number) => order - (order % 10);
  const tens = [...new Set([10, 30, 40, ...items.map(({ order }) => tenOf(order))])].sort((a, b) => a - b);
</script>

<header>
  <h1><img src={logo} alt="" width="22" height="22" /><span>Tailchain</span></h1>
  {#each tens as ten, index (ten)}
    {#if index > 0}<hr />{/if}
    {#each items.filter(({ order }) => tenOf(order) === ten) as item (item)}
      <item.view />
    {:else}
      <BasicControls order={ten} />
    {/each}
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
    h1 span {
      display: none;
    }
  }
</style>
