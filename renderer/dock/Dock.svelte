<script lang="ts">
  import 'dockview/dist/styles/dockview.css';
  import './dock.css';
  import { untrack } from 'svelte';
  import { app } from '../state/app.svelte';
  import { openDock, revealPanel } from './dock';
  import { panels as basic } from './panels';
  import { panels } from '../shell/contributions';

  $effect(() => {
    const firmware = app.target?.firmware;
    if (firmware) untrack(() => revealPanel(firmware.sources.length > 0 ? 'editor' : 'disassembly'));
  });
</script>

<div {@attach (host) => untrack(() => openDock(host, { ...basic, ...panels }))}></div>

<style>
  div {
    height: 100%;
  }
</style>
