import { Orientation, type SerializedDockview } from 'dockview-core';
import type { Panel } from '../shell/contribution-types';

type Panels = Record<string, Pick<Panel, 'title' | 'beside'>>;

/**
 * Sizes are those of a 1440 × 900 window, and the dock scales them to fit.
 * A panel that is not named here follows those that are, in the group that it asks to be `beside`.
 */
const columns = [
  {
    width: 210,
    rows: [
      { height: 290, tabs: ['files', 'search', 'call-stack', 'breakpoints'] },
      { height: 540, tabs: ['registers', 'variables'] },
    ],
  },
  {
    width: 640,
    rows: [
      { height: 345, tabs: ['editor', 'disassembly', 'memory'] },
      { height: 300, tabs: ['performance', 'timeline', 'profile', 'plots'] },
      { height: 185, tabs: ['console', 'problems', 'fault', 'analyser', 'trace'] },
    ],
  },
  {
    width: 580,
    rows: [
      { height: 345, tabs: ['board'] },
      { height: 240, tabs: ['nvic', 'tasks'] },
      { height: 245, tabs: ['fpu', 'peripherals'] },
    ],
  },
];

const groups = columns.flatMap(({ rows }) => rows.map(({ tabs }) => tabs));

function tabsOf(group: string[], panels: Panels): string[] {
  const joins = (id: string) => !groups.flat().includes(id) && (panels[id].beside ?? 'editor') === group[0];
  return [...group.filter((id) => id in panels), ...Object.keys(panels).filter(joins)];
}

export function defaultLayout(panels: Panels): SerializedDockview {
  const data = columns.map(({ width, rows }) => ({
    type: 'branch' as const,
    size: width,
    data: rows.map(({ height, tabs }) => ({
      type: 'leaf' as const,
      size: height,
      data: { id: `${tabs[0]}-group`, views: tabsOf(tabs, panels), activeView: tabs[0] },
    })),
  }));
  return {
    grid: { root: { type: 'branch', data }, width: 1430, height: 830, orientation: Orientation.HORIZONTAL },
    panels: Object.fromEntries(
      Object.entries(panels).map(([id, { title }]) => [id, { id, title, contentComponent: id }]),
    ),
  };
}
