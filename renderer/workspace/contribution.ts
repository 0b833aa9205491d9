import type { Contribution } from '../shell/contribution-types';
import BuildButton from './BuildButton.svelte';
import { commands } from './commands';
import Dialogs from './Dialogs.svelte';
import ProjectControls from './ProjectControls.svelte';

export default {
  commands,
  toolbar: [
    { order: 10, view: ProjectControls },
    { order: 20, view: BuildButton },
  ],
  overlays: [Dialogs],
} satisfies Contribution;
