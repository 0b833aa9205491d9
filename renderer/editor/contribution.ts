import type { Contribution } from '../shell/contribution-types';
import { commands } from './commands';
import EditorStatus from './EditorStatus.svelte';
import EditorUpkeep from './EditorUpkeep.svelte';

export default { commands, statusItems: [EditorStatus], overlays: [EditorUpkeep] } satisfies Contribution;
