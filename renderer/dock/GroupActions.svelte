<script lang="ts">
  import type { DockviewApi, DockviewGroupPanel } from 'dockview-core';
  import Icon from '../widgets/Icon.svelte';
  import type { Panel } from '../shell/contribution-types';
  import { fitTabs } from './fit-tabs';

  interface Props {
    group: DockviewGroupPanel;
    dock: DockviewApi;
    panels: Record<string, Panel>;
  }

  let { group, dock, panels }: Props = $props();
  let panel = $state.raw<Panel>();
  let maximised = $state(false);

  $effect(() => {
    const refresh = () => {
      panel = group.activePanel && panels[group.activePanel.id];
      maximised = group.api.isMaximized();
    };
    refresh();
    const subscriptions = [group.api.onDidActivePanelChange(refresh), dock.onDidMaximizedGroupChange(refresh)];
    return () => subscriptions.forEach((subscription) => subscription.dispose());
  });
  $effect(() => fitTabs(group.element));
</script>

{#if panel}
  {@const label = `${maximised ? 'Restore' : 'Maximise'} ${panel.title}`}
  <panel.actions />
  <button
    class="icon-button"
    aria-label={label}
    title={label}
    onclick={() => (maximised ? group.api.exitMaximized() : group.api.maximize())}
  >
    <Icon name={maximised ? 'restore' : 'maximise'} size={12} />
  </button>
{/if}
