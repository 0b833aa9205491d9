import type { Contribution } from '../shell/contribution-types';
import BoardActions from './BoardActions.svelte';
import BoardView from './BoardView.svelte';

export default {
  panels: { board: { title: 'Board', view: BoardView, actions: BoardActions } },
} satisfies Contribution;
