import { revealPanel } from '../dock/dock';
import type { Command, Contribution } from '../shell/contribution-types';
import FilesView from './FilesView.svelte';
import { tree } from './tree.svelte';

function making(kind: 'file' | 'folder', keys?: string): Command {
  return {
    label: `New ${kind}`,
    hint: `Make a ${kind} in the project`,
    keys,
    menu: { name: 'File', section: 0 },
    enabled: () => tree.root !== undefined,
    perform() {
      revealPanel('files', true);
      tree.beginNew(kind);
    },
  };
}

export default {
  panels: { files: { title: 'Files', icon: 'folder', view: FilesView } },
  commands: { newFile: making('file', 'Control+N'), newFolder: making('folder') },
} satisfies Contribution;
