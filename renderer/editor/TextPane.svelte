<!-- The text of one tab, while it is on screen. -->
<script lang="ts">
  import { EditorView } from '@codemirror/view';
  import { untrack } from 'svelte';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import { build } from '../workspace/build.svelte';
  import { sourceNamesOf } from '../workspace/source-paths';
  import { setLineCosts } from './cycle-gutter';
  import { editors } from './editors.svelte';
  import { followLines } from './line-changes';
  import { seekLine } from './sought-line';
  import type { Tab } from './tabs/tab.svelte';

  let { tab }: { tab: Tab } = $props();

  const file = $derived(sourceNamesOf(tab.path).at(0));
  const costs = poll('profile.lines', () => (app.profiling && file !== undefined ? { file } : undefined));
  const lineNow = $derived(followLines(tab.built, tab.doc));
  const outdated = $derived(build.stale || !tab.built.eq(tab.doc));

  /** A view that is out of the page forgets how far it was scrolled. */
  function mountView(parent: HTMLElement) {
    const shown = untrack(() => tab);
    const { view } = shown;
    const { scrollDOM } = view;
    function noteScroll(): void {
      if (scrollDOM.clientHeight > 0) shown.top = view.lineBlockAtHeight(scrollDOM.scrollTop).from;
    }
    parent.append(view.dom);
    untrack(() => {
      const top = Math.min(shown.top, view.state.doc.length);
      if (top > 0) view.dispatch({ effects: EditorView.scrollIntoView(top, { y: 'start', yMargin: 0 }) });
    });
    scrollDOM.addEventListener('scroll', noteScroll);
    return () => {
      scrollDOM.removeEventListener('scroll', noteScroll);
      view.dom.remove();
    };
  }

  $effect(() => {
    const lines = (costs.reply ?? []).flatMap((each) => {
      const line = lineNow(each.line);
      return line === undefined ? [] : { ...each, line };
    });
    untrack(() => tab.view.dispatch({ effects: setLineCosts.of(lines) }));
  });
  $effect(() => {
    if (!editors.arrival) return;
    const { line, column, focus = true } = editors.arrival;
    untrack(() => {
      editors.arrival = undefined;
      if (line !== undefined) seekLine(tab.view, line, column);
      if (focus) tab.view.focus();
    });
  });
</script>

<div class:outdated {@attach mountView}></div>

<style>
  div {
    flex: 1;
    min-height: 0;
  }

  .outdated :global(.cm-cycles .cm-gutterElement) {
    opacity: 0.4;
  }
</style>
