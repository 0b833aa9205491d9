<script lang="ts">
  import 'dockview/dist/styles/dockview.css';
  import './dock.css';
  import { untrack } from 'svelte';
  import { allPanels } from '../shell/commands';
  import { presentation } from '../shell/presentation.svelte';
  import { app } from '../state/app.svelte';
  import { remembered } from '../state/remembered.svelte';
  import { dockApi, followPresentation, openDock, revealPanel } from './dock';
  import { openTabMenu } from './navigation';

  /** The project or firmware whose code was last brought forward, and how. Opening it again leaves the tabs as they are. */
  const lastShown = remembered('codeShownFor', '');

  $effect(() => {
    const { key, project, firmware } = app.target ?? {};
    if (key === undefined || (!project && !firmware)) return;
    const hasSource =
      project !== undefined || (!firmware?.sourcesMoved && firmware?.sources.some(({ path }) => path !== undefined));
    const panel = hasSource ? 'editor' : 'disassembly';
    const shown = `${panel} ${key}`;
    if (shown === untrack(() => lastShown.value)) return;
    lastShown.value = shown;
    untrack(() => revealPanel(panel));
  });

  $effect(() => {
    void presentation.on;
    untrack(followPresentation);
  });

  const tabAt = ({ target }: Event) => (target instanceof Element ? target.closest('.dv-tab') : null);

  /** The dock would close the panel. */
  function keepTab(event: KeyboardEvent) {
    if (tabAt(event) && (event.key === 'Delete' || event.key === 'Backspace')) event.stopPropagation();
  }

  function showTabMenu(event: MouseEvent) {
    const id = tabAt(event)?.querySelector<HTMLElement>('.panel-tab')?.dataset.panel;
    const panel = id && dockApi()?.getPanel(id);
    if (panel) openTabMenu(event, panel);
  }
</script>

<div
  onkeydowncapture={keepTab}
  oncontextmenucapture={showTabMenu}
  {@attach (host) => untrack(() => openDock(host, allPanels()))}
></div>

<style>
  div {
    height: 100%;
  }
</style>
