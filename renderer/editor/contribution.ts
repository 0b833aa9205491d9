import type { Contribution } from '../shell/contribution-types';
import { commands } from './commands';
import EditorActions from './EditorActions.svelte';
import EditorStatus from './EditorStatus.svelte';
import EditorUpkeep from './EditorUpkeep.svelte';
import EditorView from './EditorView.svelte';

export default {
  panels: { editor: { title: 'Editor', view: EditorView, actions: EditorActions, keepAlive: true } },
  commands,
  statusItems: [EditorStatus],
  overlays: [EditorUpkeep],
} satisfies Contribution;
