import { app } from '../state/app.svelte';
import { openMenu } from '../widgets/menu.svelte';
import { type CodePlace, spotOf, traps } from './traps.svelte';

/** What can be done at a line or an instruction, for a right click in its margin. */
export function openCodeMenu(event: MouseEvent, place: CodePlace): void {
  const trap = traps.at(place).at(0);
  openMenu(event, [
    { label: trap ? 'Remove breakpoint' : 'Add breakpoint', perform: () => traps.toggle(place) },
    { label: trap ? 'Edit condition…' : 'Add conditional breakpoint…', perform: () => traps.edit(place) },
    {
      label: trap?.enabled === false ? 'Enable breakpoint' : 'Disable breakpoint',
      enabled: trap !== undefined,
      perform: () => trap && traps.put({ ...trap, enabled: !trap.enabled }),
    },
    'separator',
    {
      label: 'Run to here',
      enabled: app.status !== undefined,
      perform: () => app.request('run.move', { kind: 'to', spot: spotOf(place) }),
    },
  ]);
}
