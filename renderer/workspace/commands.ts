import { editors } from '../editor/editors.svelte';
import { ask } from '../shell/ask.svelte';
import type { Command } from '../shell/contribution-types';
import { chooseFile } from '../shell/open-file';
import { app } from '../state/app.svelte';
import { build, buildNow } from './build.svelte';
import { dialogs } from './dialogs.svelte';

const online = () => app.lost === undefined && app.catalog !== undefined;
const project = () => (online() ? app.target?.project : undefined);
const inFile = (section: number) => ({ name: 'File', section }) as const;

async function resetExample(): Promise<void> {
  const choice = await ask({
    title: `Reset ${project()?.name} to the original?`,
    detail:
      'Your edits to this example, and any files that you have added, will be lost. Save it as a project to keep them.',
    choices: ['Reset example'],
  });
  // Once saved, the tabs follow the disk.
  if (choice && (await editors.saveAll())) await app.request('example.reset', {});
}

export const commands = {
  newProject: {
    label: 'New project…',
    hint: 'Start a project from the template or from an example',
    icon: 'plus',
    keys: 'Control+Shift+N',
    menu: inFile(0),
    enabled: online,
    perform: () => (dialogs.open = 'new'),
  },
  openFolder: {
    label: 'Open folder…',
    hint: 'Open a project, or any folder of firmware sources',
    icon: 'folder',
    keys: 'Control+Shift+O',
    menu: inFile(1),
    enabled: online,
    perform: () => void app.request('project.choose', {}),
  },
  open: {
    label: 'Open firmware',
    hint: 'Open an ELF, HEX, S-record, UF2 or raw file, or drop one on the window',
    icon: 'open',
    keys: 'Control+O',
    menu: inFile(1),
    enabled: online,
    perform: () => chooseFile('firmware'),
  },
  openSeveral: {
    label: 'Open several firmware files…',
    hint: 'Load a boot loader and an application together, or a raw image at an address',
    menu: inFile(1),
    enabled: online,
    perform: () => void app.request('firmware.gather', { withLoaded: true }),
  },
  openRecent: {
    label: 'Open recent…',
    hint: 'Go back to a project or to firmware',
    menu: inFile(1),
    enabled: online,
    perform: () => (dialogs.open = 'recent'),
  },
  saveAsProject: {
    label: 'Save as project…',
    hint: 'Copy this example, with your edits, to a folder of its own',
    icon: 'save',
    menu: inFile(2),
    enabled: () => project()?.example !== undefined,
    perform: () => (dialogs.open = 'save-as'),
  },
  resetExample: {
    label: 'Reset example…',
    hint: 'Put this example back as it came',
    icon: 'reset',
    menu: inFile(2),
    enabled: () => project()?.example !== undefined,
    perform: () => void resetExample(),
  },
  setUpFolder: {
    label: 'Set up folder…',
    hint: 'Write a tailchain.yaml that says how this folder is built',
    menu: inFile(2),
    enabled: () => project()?.isSetUp === false,
    perform: () => (dialogs.open = 'set-up'),
  },
  revokeTrust: {
    label: 'Stop trusting this folder',
    hint: 'Be asked again before its build command runs',
    menu: inFile(2),
    enabled: () => project()?.isTrusted === true,
    perform: () => void app.request('trust.revoke', {}),
  },
  locateSources: {
    label: 'Locate sources…',
    hint: 'Choose the folder that the firmware’s source files are in',
    menu: inFile(2),
    enabled: () => online() && app.target?.firmware?.sources.some(({ path }) => path === undefined) === true,
    perform: () => void app.request('sources.locate', {}),
  },
  build: {
    label: 'Build',
    hint: 'Save all, build the project, and start the new firmware',
    icon: 'build',
    keys: 'Control+Shift+B',
    menu: { name: 'Run', section: 0 },
    enabled: () => project() !== undefined && !build.running,
    perform: () => void (project()?.isSetUp ? buildNow() : (dialogs.open = 'set-up')),
  },
  cancelBuild: {
    label: 'Cancel build',
    hint: 'Stop the build, and keep the firmware that is on the board',
    icon: 'close',
    menu: { name: 'Run', section: 0 },
    enabled: () => online() && build.running,
    perform: () => void app.request('build.cancel', {}),
  },
} satisfies Record<string, Command>;
