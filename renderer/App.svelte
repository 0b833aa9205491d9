<script lang="ts">
  import Dock from './dock/Dock.svelte';
  import { contributions } from './shell/contributions';
  import { handleShortcut } from './shell/commands';
  import ConditionBanner from './shell/ConditionBanner.svelte';
  import DropZone from './shell/DropZone.svelte';
  import Notices from './shell/Notices.svelte';
  import StatusBar from './shell/StatusBar.svelte';
  import Toolbar from './shell/Toolbar.svelte';
  import { app } from './state/app.svelte';
  import { applyTheme } from './state/theme';

  $effect.pre(applyTheme);

  const fileName = $derived(app.target?.firmware?.fileName);
</script>

<svelte:head><title>{fileName ? `${fileName} – Tailchain` : 'Tailchain'}</title></svelte:head>
<svelte:window onkeydowncapture={handleShortcut} />

<Toolbar />
<main inert={app.lost !== undefined}><Dock /></main>
<StatusBar />
<aside aria-label="Messages">
  <ConditionBanner />
  <Notices />
</aside>
<DropZone />
{#each contributions.flatMap(({ overlays = [] }) => overlays) as Overlay (Overlay)}<Overlay />{/each}

<style>
  main {
    flex: 1;
    min-height: 0;
    padding: 0 5px;
    isolation: isolate;
  }

  main[inert] {
    opacity: 0.4;
  }

  /* At the foot of the code, since the instruction that a message speaks of is shown near its top. */
  aside {
    position: fixed;
    top: 82px;
    left: 16vw;
    display: grid;
    align-content: end;
    gap: 6px;
    width: 41vw;
    min-height: calc(42vh - 82px);
    pointer-events: none;
  }

  aside > :global(*) {
    pointer-events: auto;
  }
</style>
