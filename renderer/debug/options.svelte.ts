import { defaultHistoryMegabytes } from '../../main/protocol/debug';
import { remembered } from '../state/remembered.svelte';

export const pauseAtFaults = remembered('debug.pauseAtFaults', true);
export const historyMegabytes = remembered('debug.historyMegabytes', defaultHistoryMegabytes);
