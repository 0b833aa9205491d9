import type { Contribution } from '../shell/contribution-types';
import PeripheralsView from './PeripheralsView.svelte';

export default {
  panels: { peripherals: { title: 'Peripherals', view: PeripheralsView, beside: 'fpu' } },
} satisfies Contribution;
