import { createDockview, type DockviewApi } from 'dockview-core';
import type { Panel } from '../shell/contribution-types';
import { presentation } from '../shell/presentation.svelte';
import { remembered } from '../state/remembered.svelte';
import { type Arrangement, fromGrid, repair, toGrid } from './arrangement';
import { presentationLayout, standardLayout } from './layout';
import { actionsRenderer, panelRenderer, tabRenderer } from './renderers';

/** Of the dock's height. */
const mostLentShare = 0.36;

const saved = remembered<unknown>('layout', undefined);

let dock: { api: DockviewApi; panels: Record<string, Panel>; presenting: boolean } | undefined;

/** A panel is larger than the user has made it, which is not to be remembered. */
let isLending = false;

export const dockApi = () => dock?.api;

function arrange(arrangement: Arrangement): void {
  if (!dock) return;
  const { api, panels } = dock;
  const described = Object.entries(panels).map(([id, { title }]) => [id, { id, title, contentComponent: id }]);
  const grid = toGrid(arrangement, api.width, api.height);
  api.fromJSON({ grid, panels: Object.fromEntries(described) }, { reuseExistingPanels: true });
}

function arrangeAsRemembered(): void {
  if (!dock) return;
  const standard = standardLayout(dock.panels);
  arrange(dock.presenting ? presentationLayout(dock.panels) : (repair(saved.value, standard) ?? standard));
}

function remember(): void {
  if (dock && !dock.presenting && !isLending && !dock.api.hasMaximizedGroup())
    saved.value = fromGrid(dock.api.toJSON().grid);
}

/** Returns a function that takes the dock down. */
export function openDock(host: HTMLElement, panels: Record<string, Panel>): () => void {
  const api = createDockview(host, {
    theme: { name: 'tailchain', className: 'dock-theme', gap: 5 },
    disableFloatingGroups: true,
    // Its button would take the room that `fitTabs` has made. Tabs that still do not fit scroll.
    disableTabsOverflowList: true,
    createComponent: ({ id }) => panelRenderer(panels[id]),
    defaultTabComponent: 'tab',
    createTabComponent: ({ id }) => tabRenderer(id, panels[id]),
    createRightHeaderActionComponent: () => actionsRenderer(panels),
  });
  dock = { api, panels, presenting: false };
  api.layout(host.clientWidth, host.clientHeight);
  arrangeAsRemembered();
  api.onDidLayoutChange(remember);
  return () => api.dispose();
}

export function followPresentation(): void {
  if (!dock || dock.presenting === presentation.on) return;
  dock.presenting = presentation.on;
  arrangeAsRemembered();
}

export function resetLayout(): void {
  presentation.leave();
  if (dock) dock.presenting = false;
  saved.value = undefined;
  arrangeAsRemembered();
}

/**
 * Brings a panel to the front of its tabs, unless the user is watching others, maximised or in a presentation.
 * `insist` overrides that.
 */
export function revealPanel(id: string, insist = false): void {
  const panel = dock?.api.getPanel(id);
  if (!dock || !panel || panel.api.isVisible) return;
  if (dock.api.hasMaximizedGroup() && !panel.api.isMaximized()) {
    if (!insist) return;
    dock.api.exitMaximizedGroup();
  }
  if (panel.group.api.isVisible) return panel.api.setActive();
  if (!insist) return;
  presentation.leave();
  followPresentation();
  dock.api.getPanel(id)?.api.setActive();
}

/** Makes a panel taller for a while, at its neighbours' cost. Returns the function that gives the height back. */
export function lendHeight(id: string, pixels: number): (() => void) | undefined {
  const group = dock?.api.getPanel(id)?.group.api;
  if (!dock || !group || pixels <= 0 || dock.api.hasMaximizedGroup()) return undefined;
  const { api } = dock;
  const share = group.height / api.height;
  isLending = true;
  group.setSize({ height: Math.min(group.height + pixels, Math.max(group.height, api.height * mostLentShare)) });
  const lent = group.height / api.height;
  return () => {
    isLending = false;
    // The user may have arranged things since, and then has the last word.
    const isAsLent = api.getGroup(group.id)?.api === group && Math.abs(group.height / api.height - lent) < 0.01;
    if (isAsLent) group.setSize({ height: Math.round(share * api.height) });
    remember();
  };
}
