import { remembered } from '../state/remembered.svelte';

/** On at first, since an example teaches through its comments, which are wider than the panel. */
export const wrapLines = remembered('editor.wrapLines', true);
