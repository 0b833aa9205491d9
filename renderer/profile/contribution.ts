import type { Contribution } from '../shell/contribution-types';
import ProfileActions from './ProfileActions.svelte';
import ProfileView from './ProfileView.svelte';

export default {
  panels: { profile: { title: 'Profile', view: ProfileView, actions: ProfileActions, beside: 'performance' } },
} satisfies Contribution;
