import type { Contribution } from '../shell/contribution-types';
import MemoryView from './MemoryView.svelte';

export default { panels: { memory: { title: 'Memory', view: MemoryView, beside: 'editor' } } } satisfies Contribution;
