import type { Contribution } from '../shell/contribution-types';
import AnalyserActions from './AnalyserActions.svelte';
import AnalyserView from './AnalyserView.svelte';

export default {
  panels: { analyser: { title: 'Logic analyser', view: AnalyserView, actions: AnalyserActions, beside: 'console' } },
} satisfies Contribution;
