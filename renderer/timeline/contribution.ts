import type { Contribution } from '../shell/contribution-types';
import TimelineActions from './TimelineActions.svelte';
import TimelineView from './TimelineView.svelte';

export default {
  panels: { timeline: { title: 'Timeline', view: TimelineView, actions: TimelineActions, beside: 'performance' } },
} satisfies Contribution;
