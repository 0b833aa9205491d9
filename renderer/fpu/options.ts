import { remembered } from '../state/remembered.svelte';

export const numberFormat = remembered<'float' | 'hex'>('fpu.format', 'float');
