import type { Contribution } from './contribution-types';
import OpenMenu from './OpenMenu.svelte';
import Question from './Question.svelte';

export default { overlays: [Question, OpenMenu] } satisfies Contribution;
