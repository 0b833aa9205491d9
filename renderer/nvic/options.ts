import { remembered } from '../state/remembered.svelte';

export const listed = remembered<'used' | 'all'>('nvic.listed', 'used');
