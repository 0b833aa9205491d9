import type { Contribution } from '../shell/contribution-types';
import FpuActions from './FpuActions.svelte';
import FpuView from './FpuView.svelte';

export default {
  panels: { fpu: { title: 'FPU', view: FpuView, actions: FpuActions } },
} satisfies Contribution;
