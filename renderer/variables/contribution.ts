import type { Contribution } from '../shell/contribution-types';
import { valueHover } from './hover';
import VariablesView from './VariablesView.svelte';

export default {
  panels: { variables: { title: 'Variables', view: VariablesView, beside: 'registers' } },
  editorExtension: valueHover,
} satisfies Contribution;
