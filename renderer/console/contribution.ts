import type { Contribution } from '../shell/contribution-types';
import ConsoleActions from './ConsoleActions.svelte';
import ConsoleView from './ConsoleView.svelte';

export default {
  panels: { console: { title: 'Console', view: ConsoleView, actions: ConsoleActions, keepAlive: true } },
} satisfies Contribution;
