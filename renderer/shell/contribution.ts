import { appearanceCommands } from './appearance';
import type { Contribution } from './contribution-types';
import OpenMenu from './OpenMenu.svelte';
import Question from './Question.svelte';
import WindowLink from './WindowLink.svelte';

export default { commands: appearanceCommands, overlays: [Question, OpenMenu, WindowLink] } satisfies Contribution;
