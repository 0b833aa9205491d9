import type { Contribution } from '../shell/contribution-types';
import TraceView from './TraceView.svelte';

export default {
  panels: { trace: { title: 'Trace', view: TraceView, beside: 'console' } },
} satisfies Contribution;
