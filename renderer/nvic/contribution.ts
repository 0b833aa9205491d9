import type { Contribution } from '../shell/contribution-types';
import NvicActions from './NvicActions.svelte';
import NvicView from './NvicView.svelte';

export default {
  panels: { nvic: { title: 'NVIC', view: NvicView, actions: NvicActions } },
} satisfies Contribution;
