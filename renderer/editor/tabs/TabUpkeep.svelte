<!-- Keeps a tab in step with its file, the last build and the settings, whether or not it is shown. -->
<script lang="ts">
  import { setDiagnostics } from '@codemirror/lint';
  import { untrack } from 'svelte';
  import { problems } from '../../problems/problems.svelte';
  import { app } from '../../state/app.svelte';
  import { build } from '../../workspace/build.svelte';
  import { toDiagnostic } from '../diagnostics';
  import { languageOf } from '../languages/languages';
  import { followLines } from '../line-changes';
  import { wrapLines } from '../options';
  import type { Tab } from './tab.svelte';

  let { tab }: { tab: Tab } = $props();

  const firmware = $derived(app.target?.firmware);

  /** The compiler saw the saved text. From here on, the editor moves each mark with the edits. */
  function showProblems(own: typeof problems.all): void {
    const lineNow = followLines(tab.saved, tab.doc);
    const diagnostics = own.flatMap((problem) => {
      const line = lineNow(Math.min(problem.line, tab.saved.lines));
      return line === undefined ? [] : toDiagnostic(tab.doc, { ...problem, line });
    });
    tab.view.dispatch(setDiagnostics(tab.view.state, diagnostics));
  }

  $effect(() => {
    const own = problems.all.filter(({ path }) => path === tab.path);
    // YAML is checked as it is typed.
    if (languageOf(tab.path).name !== 'YAML') untrack(() => showProblems(own));
  });
  $effect(() => {
    if (firmware && !build.stale) untrack(() => (tab.built = tab.saved));
  });
  $effect(() => {
    const wanted = wrapLines.value;
    untrack(() => tab.wrapLines(wanted));
  });
</script>
