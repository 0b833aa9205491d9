import type { SerializedDockview } from 'dockview-core';

export interface Group {
  size: number;
  tabs: string[];
  active?: string;
  hidden?: boolean;
}

/** Its parts lie side by side, or one above another: the opposite of the split that holds it. */
export interface Split {
  size: number;
  parts: (Group | Split)[];
}

/** Where the panels are. It is what is remembered, so it holds nothing of the dock library's. Sizes are relative. */
export interface Arrangement {
  vertical: boolean;
  parts: Split['parts'];
}

type Grid = SerializedDockview['grid'];

const deepest = 16;

export const groupsOf = (parts: Split['parts']): Group[] =>
  parts.flatMap((part) => ('tabs' in part ? [part] : groupsOf(part.parts)));

/** Keeps what is sound in `parts`. It takes each panel that it finds out of `unplaced`. */
function salvage(parts: unknown, unplaced: Set<unknown>, depth = 0): Split['parts'] {
  if (!Array.isArray(parts) || depth > deepest) return [];
  return parts.flatMap((part: Partial<Group & Split> | null): Split['parts'] => {
    const size = part?.size;
    if (!part || typeof size !== 'number' || !(size > 0 && size < 1e6)) return [];
    if (!Array.isArray(part.tabs)) {
      const inner = salvage(part.parts, unplaced, depth + 1);
      return inner.length > 0 ? [{ size, parts: inner }] : [];
    }
    const tabs = part.tabs.filter((id) => unplaced.delete(id));
    return tabs.length > 0 ? [{ size, tabs, active: tabs.find((id) => id === part.active) }] : [];
  });
}

/**
 * A remembered arrangement, made to hold exactly the panels of `standard`. One that has come since joins its usual
 * neighbours. Undefined if it is past repair.
 */
export function repair(saved: unknown, standard: Arrangement): Arrangement | undefined {
  const { vertical, parts: savedParts } = (saved ?? {}) as Record<string, unknown>;
  const usual = groupsOf(standard.parts);
  const unplaced = new Set(usual.flatMap(({ tabs }) => tabs));
  const total = unplaced.size;
  const parts = salvage(savedParts, unplaced);
  if (unplaced.size > total / 2) return undefined;

  const groups = groupsOf(parts);
  for (const id of unplaced) {
    const neighbours = usual.find(({ tabs }) => tabs.includes(id))!.tabs;
    const homes = neighbours.flatMap((neighbour) => groups.filter(({ tabs }) => tabs.includes(neighbour)));
    (homes[0] ?? groups[0]).tabs.push(id);
  }
  return { vertical: vertical === true, parts };
}

export function fromGrid({ root, orientation }: Grid): Arrangement {
  const convert = ({ data, size = 1 }: Grid['root']): Group | Split =>
    Array.isArray(data) ? { size, parts: data.map(convert) } : { size, tabs: data.views, active: data.activeView };
  return {
    vertical: (orientation as string) === 'VERTICAL',
    parts: [root.data].flat().map((part) => convert(part as Grid['root'])),
  };
}

export function toGrid({ vertical, parts }: Arrangement, width: number, height: number): Grid {
  function convert(parts: Split['parts'], along: number, across: number): Grid['root'][] {
    const total = parts.reduce((sum, { size }) => sum + size, 0);
    return parts.map((part) => {
      const size = Math.round((part.size / total) * along);
      if (!('tabs' in part)) return { type: 'branch', size, data: convert(part.parts, across, size) };
      const { tabs, active = tabs[0], hidden } = part;
      const data = { id: `${tabs[0]}-group`, views: tabs, activeView: active };
      return { type: 'leaf', size, data, ...(hidden && { visible: false }) };
    });
  }
  const data = vertical ? convert(parts, height, width) : convert(parts, width, height);
  const orientation = (vertical ? 'VERTICAL' : 'HORIZONTAL') as Grid['orientation'];
  return { root: { type: 'branch', data }, width, height, orientation };
}
