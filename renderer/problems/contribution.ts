import type { Contribution } from '../shell/contribution-types';
import BuildStatus from './BuildStatus.svelte';
import ProblemsActions from './ProblemsActions.svelte';
import ProblemsView from './ProblemsView.svelte';

export default {
  panels: { problems: { title: 'Problems', view: ProblemsView, actions: ProblemsActions, beside: 'console' } },
  statusItems: [BuildStatus],
} satisfies Contribution;
