import type { Contribution } from '../shell/contribution-types';
import RegistersView from './RegistersView.svelte';

export default {
  panels: { registers: { title: 'Registers', view: RegistersView } },
} satisfies Contribution;
