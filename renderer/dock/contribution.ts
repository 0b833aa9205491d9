import type { Contribution } from '../shell/contribution-types';
import { resetLayout } from './dock';
import { navigationCommands } from './navigation';

export default {
  commands: {
    ...navigationCommands,
    resetLayout: {
      label: 'Reset layout',
      hint: 'Put the panels back in their places',
      menu: { name: 'View', section: 1 },
      enabled: () => true,
      perform: () => resetLayout(),
    },
  },
} satisfies Contribution;
