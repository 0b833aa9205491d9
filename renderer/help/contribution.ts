import type { Contribution } from '../shell/contribution-types';
import { help } from './help.svelte';
import HelpDialogs from './HelpDialogs.svelte';

export default {
  commands: {
    keyList: {
      label: 'Keyboard shortcuts',
      hint: 'List the keys',
      menu: { name: 'Help', section: 0 },
      enabled: () => true,
      perform: () => void (help.showing = 'keys'),
    },
    about: {
      label: 'About Tailchain',
      hint: 'Show the version, and where settings are kept',
      menu: { name: 'Help', section: 9 },
      enabled: () => true,
      perform: () => void (help.showing = 'about'),
    },
  },
  overlays: [HelpDialogs],
} satisfies Contribution;
