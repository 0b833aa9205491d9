import type { DockviewGroupPanel, IDockviewPanel } from 'dockview-core';
import type { Command } from '../shell/contribution-types';
import { type MenuEntry, openMenu } from '../widgets/menu.svelte';
import { dockApi, resetLayout, revealPanel } from './dock';

const sides = { left: 'Left', right: 'Right', top: 'Up', bottom: 'Down' } as const;

const tabOf = (group: DockviewGroupPanel) => group.element.querySelector<HTMLElement>('.dv-active-tab');
const following = <Item>(items: Item[], item: Item, step: number) =>
  items.at((items.indexOf(item) + step) % items.length);

/** Down each column in turn. */
function shownGroups(): DockviewGroupPanel[] {
  const groups = dockApi()?.groups.filter(({ api }) => api.isVisible) ?? [];
  const placed = groups.map((group) => ({ group, box: group.element.getBoundingClientRect() }));
  return placed.sort((a, b) => Math.round(a.box.left - b.box.left) || a.box.top - b.box.top).map(({ group }) => group);
}

function currentGroup(): DockviewGroupPanel {
  const groups = shownGroups();
  const focused = groups.find(({ element }) => element.contains(document.activeElement));
  return focused ?? groups.find(({ api }) => api.isActive) ?? groups[0];
}

/** Shows a panel, and puts the focus where one types in it, or else on its tab. */
export function focusPanel(id: string | undefined): void {
  if (id === undefined) return;
  revealPanel(id, true);
  const group = dockApi()?.getPanel(id)?.group;
  if (!group) return;
  const typing = '.panel :is([contenteditable="true"], .xterm textarea, [data-first-focus])';
  const field = [...group.element.querySelectorAll<HTMLElement>(typing)].find((each) => each.offsetParent);
  (field ?? tabOf(group))?.focus();
}

function toggleMaximised({ api }: DockviewGroupPanel): void {
  if (api.isMaximized()) api.exitMaximized();
  else api.maximize();
}

/** All that dragging a tab can do. */
export function openTabMenu(at: MouseEvent | Element, panel: IDockviewPanel): void {
  const move = (group: DockviewGroupPanel, position: keyof typeof sides | 'center') => () => {
    panel.api.moveTo({ group, position });
    focusPanel(panel.id);
  };
  const others = shownGroups().filter((group) => group !== panel.group);
  const entries: MenuEntry[] = [
    {
      label: panel.api.isMaximized() ? 'Restore' : 'Maximise',
      perform() {
        panel.api.setActive();
        toggleMaximised(panel.group);
      },
    },
    {
      label: 'Move beside',
      enabled: others.length > 0,
      items: others.map((group) => ({ label: group.activePanel?.title ?? '', perform: move(group, 'center') })),
    },
    {
      label: 'Split',
      enabled: panel.group.size > 1,
      items: Object.entries(sides).map(([side, label]) => ({
        label,
        perform: move(panel.group, side as keyof typeof sides),
      })),
    },
    'separator',
    { label: 'Reset layout', perform: resetLayout },
  ];
  openMenu(at, entries, panel.title);
}

function command(
  label: string,
  hint: string,
  keys: string | undefined,
  perform: (group: DockviewGroupPanel) => void,
): Command {
  const menu = { name: 'View', section: 1, submenu: 'Panels' } as const;
  return { label, hint, keys, menu, enabled: () => true, perform: () => perform(currentGroup()) };
}

const toGroup = (step: number) => (group: DockviewGroupPanel) =>
  focusPanel(following(shownGroups(), group, step)?.activePanel?.id);
const toTab = (step: number) => (group: DockviewGroupPanel) =>
  focusPanel(following(group.panels, group.activePanel, step)?.id);

export const navigationCommands: Record<string, Command> = {
  nextPanel: command('Next panel', 'Move the focus to the next panel', 'Control+F6', toGroup(1)),
  previousPanel: command('Previous panel', 'Move the focus to the previous panel', 'Control+Shift+F6', toGroup(-1)),
  nextTab: command('Next tab', "Show the next of this panel's tabs", 'Alt+PageDown', toTab(1)),
  previousTab: command('Previous tab', "Show the previous of this panel's tabs", 'Alt+PageUp', toTab(-1)),
  maximisePanel: command(
    'Maximise or restore',
    'Give this panel the whole window',
    'Control+Shift+Enter',
    toggleMaximised,
  ),
  movePanel: command('Move…', 'Put this panel somewhere else', undefined, (group) => {
    if (group.activePanel) openTabMenu(tabOf(group) ?? group.element, group.activePanel);
  }),
};
