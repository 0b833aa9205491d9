import type { Panel } from '../shell/contribution-types';
import { type Arrangement, type Group, groupsOf } from './arrangement';

type Panels = Record<string, Pick<Panel, 'beside'>>;

const column = (size: number, ...parts: Group[]) => ({ size, parts });
const group = (size: number, ...tabs: string[]): Group => ({ size, tabs });

/** Sizes are those of a 1440 × 900 window. */
const working = () => [
  column(210, group(290, 'files', 'search', 'call-stack', 'breakpoints'), group(540, 'registers', 'variables')),
  column(
    640,
    group(370, 'editor', 'disassembly', 'memory'),
    group(295, 'performance', 'timeline', 'profile', 'plots'),
    group(165, 'console', 'problems', 'fault', 'analyser', 'trace'),
  ),
  column(580, group(325, 'board'), group(255, 'nvic', 'tasks'), group(250, 'fpu', 'peripherals')),
];

/** A panel that is not named above follows those that are, in the group that it asks to be `beside`. */
export function standardLayout(panels: Panels): Arrangement {
  const parts = working();
  const named = groupsOf(parts).flatMap(({ tabs }) => tabs);
  const others = Object.keys(panels).filter((id) => !named.includes(id));
  for (const each of groupsOf(parts)) {
    const joining = others.filter((id) => (panels[id].beside ?? 'editor') === each.tabs[0]);
    each.tabs = [...each.tabs.filter((id) => id in panels), ...joining];
  }
  return { vertical: false, parts };
}

/** The board and the charts. The other panels wait out of sight, so that they keep their state. */
export function presentationLayout(panels: Panels): Arrangement {
  const shown = [
    column(52, group(63, 'board'), group(37, 'nvic', 'fpu', 'console')),
    column(48, group(100, 'performance', 'timeline', 'plots', 'analyser')),
  ];
  for (const each of groupsOf(shown)) each.tabs = each.tabs.filter((id) => id in panels);
  const rest = Object.keys(panels).filter((id) => !groupsOf(shown).some(({ tabs }) => tabs.includes(id)));
  return { vertical: false, parts: [...shown, { ...group(0, ...rest), hidden: true }] };
}
