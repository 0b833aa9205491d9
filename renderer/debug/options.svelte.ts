import { defaultHistoryMegabytes } from '../../main/protocol/debug';
import { remembered } from '../state/remembered.svelte';

export const pauseAtFaults = remembered('debug.pauseAtFaults', true);
export const historyMegabytes = remembered('debug.historyMegabytes', defaultHistoryMegabytes);
export const servesGdb = remembered('debug.servesGdb', false);
export const gdbPort = remembered('debug.gdbPort', 3333);
