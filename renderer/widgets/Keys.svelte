<!-- @component A command's shortcuts, drawn as keys. -->
<script lang="ts">
  import { keyCaps, shortcutsOf } from '../shell/keys';

  let { keys }: { keys: string | undefined } = $props();
</script>

<span>
  {#each shortcutsOf(keys) as shortcut, index (index)}
    {#if index > 0}<i>or</i>{/if}
    {#each keyCaps(shortcut) as cap (cap)}<kbd>{cap}</kbd>{/each}
  {/each}
</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 3px;
    color: var(--muted);
    font-size: 10.5px;
  }

  i {
    margin: 0 2px;
    font-style: normal;
  }

  kbd {
    min-width: 18px;
    padding: 0 5px;
    border: 1px solid var(--border);
    border-radius: 4px;
    background: var(--header);
    font: 500 10.5px/16px var(--sans);
    text-align: center;
  }
</style>
