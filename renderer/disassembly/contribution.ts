import type { Contribution } from '../shell/contribution-types';
import DisassemblyActions from './DisassemblyActions.svelte';
import DisassemblyView from './DisassemblyView.svelte';

export default {
  panels: {
    disassembly: { title: 'Disassembly', view: DisassemblyView, actions: DisassemblyActions, beside: 'editor' },
  },
} satisfies Contribution;
