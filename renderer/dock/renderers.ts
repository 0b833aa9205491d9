import type { DockviewGroupPanel, IContentRenderer, IHeaderActionsRenderer, ITabRenderer } from 'dockview-core';
import { mount, unmount } from 'svelte';
import type { Panel } from '../shell/contribution-types';
import GroupActions from './GroupActions.svelte';
import PanelFrame from './PanelFrame.svelte';
import Tab from './Tab.svelte';

/** An element that the dock places, with a component that can be put in it and taken out. */
function slot(className: string) {
  const element = Object.assign(document.createElement('div'), { className });
  let mounted: object | undefined;
  return {
    element,
    fill: (create: (target: HTMLElement) => object) => void (mounted ??= create(element)),
    dispose() {
      if (mounted) void unmount(mounted);
      mounted = undefined;
    },
  };
}

export function panelRenderer(panel: Panel): IContentRenderer {
  const { element, fill, dispose } = slot('panel');
  const show = (visible: boolean) =>
    visible || panel.keepAlive ? fill((target) => mount(PanelFrame, { target, props: { panel } })) : dispose();
  return {
    element,
    dispose,
    init({ api }) {
      show(api.isVisible);
      api.onDidVisibilityChange(({ isVisible }) => show(isVisible));
    },
  };
}

export function tabRenderer(id: string, panel: Panel): ITabRenderer {
  const { element, fill, dispose } = slot('panel-tab');
  element.dataset.panel = id;
  return { element, dispose, init: () => fill((target) => mount(Tab, { target, props: { id, panel } })) };
}

export function actionsRenderer(panels: Record<string, Panel>): IHeaderActionsRenderer {
  const { element, fill, dispose } = slot('panel-actions');
  return {
    element,
    dispose,
    init: ({ group, containerApi: dock }) =>
      fill((target) => mount(GroupActions, { target, props: { group: group as DockviewGroupPanel, dock, panels } })),
  };
}
