import { revealPanel } from '../dock/dock';
import { editors } from '../editor/editors.svelte';
import type { Contribution } from '../shell/contribution-types';
import { app } from '../state/app.svelte';
import GoToFile from './GoToFile.svelte';
import { search } from './search.svelte';
import SearchView from './SearchView.svelte';

const longestSelection = 200;
const enabled = () => app.lost === undefined && app.target !== undefined;

function beginSearch(): void {
  const state = editors.active?.state;
  const selected = state?.sliceDoc(state.selection.main.from, state.selection.main.to);
  if (selected && selected.length <= longestSelection && !selected.includes('\n')) search.text = selected;
  revealPanel('search', true);
  search.wantsFocus = true;
}

export default {
  panels: { search: { title: 'Search', icon: 'search', view: SearchView, beside: 'files' } },
  commands: {
    searchProject: {
      label: 'Search the project',
      hint: 'Find text in every file',
      keys: 'Control+Shift+F',
      menu: { name: 'Edit', section: 2 },
      enabled,
      perform: beginSearch,
    },
    goToFile: {
      label: 'Go to file…',
      hint: 'Open a file by its name, or name:line',
      keys: 'Control+P',
      menu: { name: 'File', section: 1 },
      enabled,
      perform: () => (search.goingToFile = true),
    },
  },
  overlays: [GoToFile],
} satisfies Contribution;
