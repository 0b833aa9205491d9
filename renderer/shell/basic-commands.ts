import { revealPanel } from '../dock/dock';
import { app } from '../state/app.svelte';
import type { Command } from './contribution-types';
import { chooseFile } from './open-file';

const condition = () => app.status?.condition.kind;
const loaded = () => app.lost === undefined && app.target?.firmware !== undefined;

export const commands = {
  open: {
    label: 'Open firmware',
    hint: 'Open an ELF file, or drop one on the window',
    icon: 'open',
    keys: 'Control+O',
    enabled: () => app.lost === undefined && app.catalog !== undefined,
    perform: () => chooseFile('firmware'),
  },
  run: {
    label: 'Run',
    hint: 'Run, or start again after an exit',
    icon: 'run',
    keys: 'F5',
    enabled: () => loaded() && app.halted && condition() !== 'failed',
    perform: () => void app.request('run.start', {}),
  },
  pause: {
    label: 'Pause',
    hint: 'Pause',
    icon: 'pause',
    keys: 'F6',
    menu: { name: 'Run', section: 0 },
    enabled: () => loaded() && app.status?.running === true,
    perform: () => void app.request('run.pause', {}),
  },
  step: {
    label: 'Step',
    hint: 'Execute one instruction',
    icon: 'step',
    keys: 'F11',
    enabled: () => loaded() && app.halted && condition() !== 'exited' && condition() !== 'failed',
    perform() {
      revealPanel('disassembly');
      void app.request('run.step', {});
    },
  },
  reset: {
    label: 'Reset',
    hint: 'Power the board off and on',
    icon: 'reset',
    keys: 'Control+Shift+F5',
    enabled: loaded,
    perform: () => void app.request('run.reset', {}),
  },
} satisfies Record<string, Command>;
