import type { Move } from '../../main/protocol/requests';
import type { Command } from '../shell/contribution-types';
import { app } from '../state/app.svelte';
import { build, ensureBuilt } from '../workspace/build.svelte';
import { cursor } from './cursor.svelte';
import { debug } from './debug.svelte';
import { pauseAtFaults, servesGdb } from './options.svelte';
import { spotOf, traps } from './traps.svelte';

const condition = () => app.status?.condition.kind;
const connected = () => app.lost === undefined;
const loaded = () => connected() && app.target?.firmware !== undefined;
const canStep = () => loaded() && app.halted && !['exited', 'failed', 'lockup'].includes(condition() ?? '');
const canGoBack = () =>
  loaded() && app.halted && condition() !== 'failed' && (app.status?.seconds ?? 0) > (debug.view?.history.since ?? 0);
const move = (move: Move) => void app.request('run.move', move);
const inSection = (section: number) => ({ name: 'Run', section }) as const;

/** New firmware starts by itself. */
async function run(): Promise<void> {
  if ((await ensureBuilt()) === 'unchanged') await app.request('run.start', {});
}

export const commands = {
  run: {
    label: 'Run',
    hint: 'Run or continue. If the source has changed, build it and start again',
    icon: 'run',
    keys: 'F5',
    menu: inSection(1),
    enabled: () => (connected() && build.stale) || (loaded() && app.halted && condition() !== 'failed'),
    perform: () => void run(),
  },
  pause: {
    label: 'Pause',
    hint: 'Pause',
    icon: 'pause',
    keys: 'F6',
    menu: inSection(1),
    enabled: () => loaded() && app.status?.running === true,
    perform: () => void app.request('run.pause', {}),
  },
  reset: {
    label: 'Reset',
    hint: 'Power the board off and on',
    icon: 'reset',
    keys: 'Control+Shift+F5',
    menu: inSection(1),
    enabled: loaded,
    perform: () => void app.request('run.reset', {}),
  },
  stop: {
    label: 'Stop',
    hint: 'Reset, and wait at the first instruction',
    keys: 'Shift+F5',
    menu: inSection(1),
    enabled: loaded,
    perform: () => void app.request('run.stop', {}),
  },
  stepOver: {
    label: 'Step over',
    hint: 'Step to the next line, over any call',
    icon: 'step-over',
    keys: 'F10',
    menu: inSection(2),
    enabled: canStep,
    perform: () => move({ kind: 'over', by: cursor.stepsBy }),
  },
  stepInto: {
    label: 'Step into',
    hint: 'Step to the next line, into any call',
    icon: 'step',
    keys: 'F11',
    menu: inSection(2),
    enabled: canStep,
    perform: () => move({ kind: 'into', by: cursor.stepsBy }),
  },
  stepOut: {
    label: 'Step out',
    hint: 'Run until this function or handler returns',
    icon: 'step-out',
    keys: 'Shift+F11',
    menu: inSection(2),
    enabled: canStep,
    perform: () => move({ kind: 'out' }),
  },
  stepInstruction: {
    label: 'Step instruction',
    hint: 'One instruction or exception entry, in the disassembly',
    icon: 'step-instruction',
    keys: 'Control+F11',
    menu: inSection(2),
    enabled: canStep,
    perform() {
      cursor.showDisassembly();
      void app.request('run.step', {});
    },
  },
  runToCursor: {
    label: 'Run to cursor',
    hint: 'Run until the line or instruction at the cursor',
    keys: 'Control+F10',
    menu: inSection(2),
    enabled: () => loaded() && cursor.place !== undefined,
    perform: () => cursor.place && move({ kind: 'to', spot: spotOf(cursor.place) }),
  },
  stepBack: {
    label: 'Step back',
    hint: 'Go back to the line before',
    icon: 'step-back',
    keys: 'F7',
    menu: inSection(3),
    enabled: canGoBack,
    perform: () => move({ kind: 'back', by: cursor.stepsBy }),
  },
  reverse: {
    label: 'Run backwards',
    hint: 'Go back to the last breakpoint or watchpoint',
    icon: 'rewind',
    keys: 'Shift+F7',
    menu: inSection(3),
    enabled: canGoBack,
    perform: () => move({ kind: 'reverse' }),
  },
  toggleBreakpoint: {
    label: 'Toggle breakpoint',
    hint: 'Set or remove a breakpoint at the cursor',
    keys: 'F9',
    menu: inSection(4),
    enabled: () => cursor.place !== undefined,
    perform: () => cursor.place && traps.toggle(cursor.place),
  },
  editBreakpoint: {
    label: 'Conditional breakpoint…',
    hint: 'Stop at the cursor only when an expression holds',
    keys: 'Shift+F9',
    menu: inSection(4),
    enabled: () => cursor.place !== undefined,
    perform: () => cursor.place && traps.edit(cursor.place),
  },
  addBreakpoint: {
    label: 'Add function breakpoint…',
    hint: 'Stop at a function or an address',
    icon: 'plus',
    menu: inSection(4),
    enabled: loaded,
    perform: () => void (traps.editing = traps.draft({ kind: 'function', name: '' })),
  },
  addWatchpoint: {
    label: 'Add watchpoint…',
    hint: 'Stop when a variable or an address is written or read',
    icon: 'eye',
    menu: inSection(4),
    enabled: loaded,
    perform: () => void (traps.editing = traps.draft({ kind: 'watch', expression: '', access: 'write' })),
  },
  disableBreakpoints: {
    label: 'Disable all breakpoints',
    hint: 'Turn every breakpoint and watchpoint off, or on again',
    menu: inSection(4),
    enabled: () => traps.all.length > 0,
    checked: () => traps.all.length > 0 && traps.all.every(({ enabled }) => !enabled),
    perform: () => traps.enableAll(traps.all.every(({ enabled }) => !enabled)),
  },
  removeBreakpoints: {
    label: 'Remove all breakpoints',
    hint: 'Remove every breakpoint and watchpoint',
    icon: 'clear',
    menu: inSection(4),
    enabled: () => traps.all.length > 0,
    perform: () => traps.remove(traps.all),
  },
  pauseAtFaults: {
    label: 'Pause at faults',
    hint: 'Pause at a fault that the firmware has no handler for, and at its own BKPT instructions',
    menu: inSection(4),
    enabled: connected,
    checked: () => pauseAtFaults.value,
    perform: () => void (pauseAtFaults.value = !pauseAtFaults.value),
  },
  serveGdb: {
    label: 'Serve GDB',
    hint: 'Let GDB on this computer debug the run. The status bar gives the port',
    menu: inSection(5),
    enabled: connected,
    checked: () => servesGdb.value,
    perform: () => void (servesGdb.value = !servesGdb.value),
  },
} satisfies Record<string, Command>;
