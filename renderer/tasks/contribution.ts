import type { Contribution } from '../shell/contribution-types';
import TasksView from './TasksView.svelte';

export default { panels: { tasks: { title: 'Tasks', view: TasksView, beside: 'nvic' } } } satisfies Contribution;
