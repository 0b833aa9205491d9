import {
  createDockview,
  type DockviewApi,
  type IContentRenderer,
  type IHeaderActionsRenderer,
  type ITabRenderer,
} from 'dockview-core';
import { mount, unmount } from 'svelte';
import GroupActions from './GroupActions.svelte';
import { defaultLayout } from './layout';
import type { Panel } from '../shell/contribution-types';

type Panels = Record<string, Panel>;

let dock: { api: DockviewApi; panels: Panels } | undefined;

function createElement(className: string): HTMLElement {
  return Object.assign(document.createElement('div'), { className });
}

function panelRenderer({ view, keepAlive }: Panel): IContentRenderer {
  const element = createElement('panel');
  let mounted: object | undefined;
  function setMounted(wanted: boolean) {
    if (wanted) mounted ??= mount(view, { target: element });
    else if (mounted) {
      void unmount(mounted);
      mounted = undefined;
    }
  }
  return {
    element,
    init({ api }) {
      setMounted(keepAlive || api.isVisible);
      api.onDidVisibilityChange(({ isVisible }) => setMounted(keepAlive || isVisible));
    },
    dispose: () => setMounted(false),
  };
}

/** A tab with no close button: every panel is always somewhere. */
function tabRenderer(): ITabRenderer {
  const element = createElement('panel-tab');
  return { element, init: ({ title }) => void (element.textContent = title) };
}

function actionsRenderer(panels: Panels): IHeaderActionsRenderer {
  const element = createElement('panel-actions');
  let mounted: object | undefined;
  return {
    element,
    init({ group, containerApi }) {
      mounted = mount(GroupActions, { target: element, props: { group, dock: containerApi, panels } });
    },
    dispose: () => void (mounted && unmount(mounted)),
  };
}

/** Returns a function that takes the dock down. */
export function openDock(host: HTMLElement, panels: Panels): () => void {
  const api = createDockview(host, {
    theme: { name: 'tailchain', className: 'dock-theme', gap: 5 },
    disableFloatingGroups: true,
    createComponent: ({ id }) => panelRenderer(panels[id]),
    defaultTabComponent: 'tab',
    createTabComponent: tabRenderer,
    createRightHeaderActionComponent: () => actionsRenderer(panels),
  });
  dock = { api, panels };
  api.layout(host.clientWidth, host.clientHeight);
  resetLayout();
  return () => api.dispose();
}

export function resetLayout(): void {
  dock?.api.fromJSON(defaultLayout(dock.panels), { reuseExistingPanels: true });
}

/** Brings a panel to the front of its tabs, unless the user has maximised another to watch it. `insist` overrides that. */
export function revealPanel(id: string, insist = false): void {
  if (insist && dock?.api.hasMaximizedGroup()) dock.api.exitMaximizedGroup();
  const panel = dock?.api.getPanel(id);
  if (!panel || panel.api.isVisible) return;
  if (!dock?.api.hasMaximizedGroup() || panel.api.isMaximized()) panel.api.setActive();
}
