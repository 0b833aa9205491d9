<script lang="ts">
  import CommandButton from '../widgets/CommandButton.svelte';
  import { build } from './build.svelte';
  import { commands } from './commands';
</script>

<div>
  <CommandButton command={commands.build} />
  {#if build.running}
    <i style:width="{100 * (build.status.progress?.fraction ?? 1)}%"></i>
  {:else if build.stale}
    <b title="There are changes that have not been built"></b>
  {/if}
</div>

<style>
  div {
    position: relative;
    display: flex;
  }

  i,
  b {
    position: absolute;
    border-radius: 4px;
    background: var(--accent);
  }

  i {
    bottom: 0;
    left: 0;
    height: 2px;
    transition: width 0.15s;
  }

  b {
    top: -2px;
    right: -2px;
    width: 8px;
    height: 8px;
  }
</style>
