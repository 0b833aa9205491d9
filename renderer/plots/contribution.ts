import type { Contribution } from '../shell/contribution-types';
import PlotsActions from './PlotsActions.svelte';
import PlotsView from './PlotsView.svelte';
import PlotUpkeep from './PlotUpkeep.svelte';

export default {
  panels: { plots: { title: 'Plots', view: PlotsView, actions: PlotsActions, beside: 'performance' } },
  overlays: [PlotUpkeep],
} satisfies Contribution;
