import type { Contribution } from '../shell/contribution-types';
import { palette } from './open.svelte';
import PaletteHost from './PaletteHost.svelte';

export default {
  commands: {
    palette: {
      label: 'Command palette',
      hint: 'Find any command or panel by name',
      icon: 'command',
      keys: 'Control+Shift+P F1',
      menu: { name: 'View', section: 0 },
      enabled: () => true,
      perform: () => void (palette.open = true),
    },
  },
  overlays: [PaletteHost],
} satisfies Contribution;
