import type { Contribution } from '../shell/contribution-types';
import PerformanceActions from './PerformanceActions.svelte';
import PerformanceView from './PerformanceView.svelte';

export default {
  panels: { performance: { title: 'Performance', view: PerformanceView, actions: PerformanceActions } },
} satisfies Contribution;
