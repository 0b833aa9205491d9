<script lang="ts">
  import type { SearchResults } from '../../main/protocol/workspace-files';
  import { editors } from '../editor/editors.svelte';
  import { fileNameOf } from '../editor/tabs/labels';
  import { grouped } from '../format';
  import { app } from '../state/app.svelte';
  import { arrowKeys } from '../workspace/arrow-keys';
  import { search } from './search.svelte';

  const typingPauseMs = 150;
  let results = $state.raw<SearchResults>();
  let searching = $state(false);
  let diskChanges = $state(0);
  const key = $derived(app.target?.key);

  const summary = $derived.by(() => {
    if (!results) return searching ? 'Searching…' : 'Finds text in the saved files.';
    const { files, complete } = results;
    const count = files.reduce((sum, { matches }) => sum + matches.length, 0);
    const found =
      count === 0 ? 'Not found' : `${grouped(count)} in ${files.length} ${files.length === 1 ? 'file' : 'files'}`;
    return complete ? found : `${found}, and the rest was not searched`;
  });

  $effect(() => app.on('tree.changed', () => diskChanges++));
  $effect(() => {
    const { text, matchCase, wholeWord } = search;
    void [key, diskChanges];
    searching = text !== '';
    if (text === '') return void (results = undefined);
    let isLatest = true;
    const timer = setTimeout(async () => {
      const reply = await app.request('tree.search', { text, matchCase, wholeWord });
      if (isLatest) [results, searching] = [reply, false];
    }, typingPauseMs);
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  });

  function takeFocus(input: HTMLInputElement) {
    if (!search.wantsFocus) return;
    search.wantsFocus = false;
    // The dock puts a panel in the page only after it has been mounted.
    queueMicrotask(() => {
      input.focus();
      input.select();
    });
  }
</script>

{#snippet option(name: 'matchCase' | 'wholeWord', label: string, sign: string)}
  <button
    class="small-button"
    aria-label={label}
    title={label}
    aria-pressed={search[name]}
    onclick={() => (search[name] = !search[name])}
  >
    {sign}
  </button>
{/snippet}

<div class="view" {@attach arrowKeys('input, li button')}>
  <input
    class="field"
    aria-label="Search the project"
    placeholder="Search"
    spellcheck="false"
    maxlength="200"
    bind:value={search.text}
    {@attach takeFocus}
  />
  <header>
    <span role="status">{summary}</span>
    {@render option('matchCase', 'Match case', 'Aa')}
    {@render option('wholeWord', 'Whole word', 'W')}
  </header>
  <div class="results" aria-busy={searching}>
    {#each results?.files ?? [] as { path, label, matches }, fileIndex (path)}
      <h3 class="truncate" title={path}>
        {fileNameOf(path)} <small>{label.slice(0, label.lastIndexOf('/') + 1)}</small>
      </h3>
      <ul aria-label={label}>
        {#each matches as { line, column, before, text, after }, index (index)}
          <li>
            <button
              class="truncate"
              title="{line}: {before}{text}{after}"
              tabindex={fileIndex + index === 0 ? 0 : -1}
              onclick={() => editors.open(path, { line, column })}
            >
              {before}<mark>{text}</mark>{after}
            </button>
          </li>
        {/each}
      </ul>
    {/each}
  </div>
</div>

<style>
  .view {
    display: flex;
    flex-direction: column;
    height: 100%;
  }

  input {
    flex: none;
    height: 24px;
    margin: 6px 6px 4px;
    padding: 0 6px;
  }

  header {
    display: flex;
    align-items: center;
    gap: 3px;
    padding: 0 6px 2px 10px;
    font-size: 11px;
  }

  span {
    flex: 1;
  }

  span,
  small {
    color: var(--muted);
    font-weight: 400;
  }

  .results {
    padding: 0 4px 4px;
    overflow: hidden auto;
  }

  h3 {
    margin: 4px 6px 1px;
    font-size: 12px;
    font-weight: 600;
  }

  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li button {
    display: block;
    width: 100%;
    height: 20px;
    padding: 0 4px 0 12px;
    border-radius: 4px;
    font-size: 11.5px;
    text-align: left;
  }

  li button:hover {
    background: var(--hover);
  }

  mark {
    border-radius: 2px;
    background: var(--warning-soft);
    color: inherit;
    font-weight: 600;
  }
</style>
