<script lang="ts">
  import { count, grouped } from '../format';
  import { causes } from '../performance/causes';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import FunctionRow from './FunctionRow.svelte';
  import { profileOptions as options } from './options.svelte';
  import { changeText, compare, sorted } from './table';

  const rowsAtOnce = 100;
  let limit = $state(rowsAtOnce);

  const polled = poll('profile.functions', () => ({ unrun: options.unrun }));
  const profile = $derived(polled.reply);
  const { baseline, sorting } = $derived(options);
  const rows = $derived.by(() => {
    const sought = options.filter.trim().toLowerCase();
    const all = compare(profile?.functions ?? [], baseline?.functions);
    return sorted(
      all.filter(({ name }) => name.toLowerCase().includes(sought)),
      sorting,
    );
  });

  function sortBy(by: string) {
    options.sorting = { by, descending: by === sorting.by ? !sorting.descending : by !== 'name' };
  }
  const order = (by: string) => (by !== sorting.by ? undefined : sorting.descending ? 'descending' : 'ascending');
</script>

{#snippet heading(by: string, label: string, title: string, width?: number, kind?: string)}
  <th aria-sort={order(by)} class={kind} style:width={width && `${width}px`} colspan={by === 'self' ? 2 : 1}>
    <button {title} onclick={() => sortBy(by)}>{label}</button>
  </th>
{/snippet}

{#if profile}
  {@const { functions, lines } = profile.coverage}
  <div class="list">
    <table class="data-table" aria-label="Functions">
      <thead>
        <tr>
          {@render heading('name', 'Function', 'Click one to see its code', undefined, 'name')}
          {@render heading('self', 'Self cycles', 'In its own instructions', 120)}
          {#if baseline}{@render heading('selfChange', 'Δ self', 'Against the baseline', 56)}{/if}
          {@render heading(
            'inclusive',
            'Inclusive',
            'With all that it calls, but not the handlers that interrupt it',
            66,
          )}
          {@render heading('calls', 'Calls', 'Times entered', 60)}
          {@render heading('perCall', 'Per call', 'Mean inclusive cycles of the calls that have returned', 62)}
          {#if baseline}{@render heading('perCallChange', 'Δ call', 'Per call, against the baseline', 56)}{/if}
          <th class="causes">
            <div>
              {#each causes as { key, label } (key)}
                <button
                  aria-label="Sort by {label}"
                  aria-pressed={sorting.by === key}
                  title="Self cycles by cause. Sort by {label}"
                  style:background="var(--cause-{key})"
                  onclick={() => sortBy(key)}
                ></button>
              {/each}
            </div>
          </th>
          {#each causes as { key, label, explanation } (key)}
            {@render heading(key, label, explanation, 80, 'wide')}
          {/each}
          {@render heading('lines', 'Lines', 'Source lines that have run', 62, baseline ? 'lines wide' : 'lines')}
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(0, limit) as row (row.key)}
          <FunctionRow {row} total={profile.cycles} compared={baseline !== undefined} />
        {/each}
      </tbody>
    </table>
    {#if rows.length > limit}
      <button class="small-button more" onclick={() => (limit += rowsAtOnce)}>
        Show more of {grouped(rows.length)}
      </button>
    {:else if rows.length === 0}
      <Empty>
        {options.filter ? 'No function has such a name.' : 'No cycle has been counted yet. Press Run or Step.'}
      </Empty>
    {/if}
  </div>
  <footer>
    <input type="search" aria-label="Filter functions" placeholder="Filter" bind:value={options.filter} />
    <span class="truncate" title={baseline && `The baseline is of ${baseline.fileName}`}>
      <b>{count(profile.cycles)}</b> cycles{#if baseline}, {changeText(profile.cycles, baseline.cycles)} against {count(
          baseline.cycles,
        )}{/if}
    </span>
    <span class="coverage" title="Coverage of the whole image, with its libraries">
      {#if functions.total === 0}
        The firmware has no symbols
      {:else}
        Ran <b>{functions.run}</b>/{functions.total} functions{#if lines.total > 0},
          <b>{grouped(lines.run)}</b>/{grouped(lines.total)} lines{/if}
      {/if}
    </span>
    <label title="List the functions that have not run">
      <input type="checkbox" bind:checked={options.unrun} />Not run
    </label>
  </footer>
{/if}

<style>
  .list {
    position: relative;
    overflow: auto;
  }

  table {
    min-width: 520px;
    font-size: 11px;
  }

  th {
    padding: 0 5px;
  }

  th:hover,
  th[aria-sort] {
    color: var(--text);
  }

  th[aria-sort] button::before {
    content: '↓\200a' / '';
  }

  th[aria-sort='ascending'] button::before {
    content: '↑\200a' / '';
  }

  .name {
    padding-left: 10px;
    text-align: left;
  }

  .lines {
    padding-right: 10px;
  }

  .causes {
    width: 78px;
  }

  .causes div {
    display: flex;
    justify-content: space-between;
    margin-left: 6px;
  }

  .causes button {
    width: 10px;
    height: 10px;
    border-radius: 2px;
    box-shadow: inset 0 0 0 1px var(--hover);
  }

  .causes [aria-pressed='true'] {
    box-shadow: 0 0 0 1.5px var(--text);
  }

  @container (max-width: 1100px) {
    table :global(.wide) {
      display: none;
    }
  }

  .more {
    margin: 6px 10px;
  }

  footer {
    display: flex;
    align-items: center;
    gap: 10px;
    padding: 0 10px 0 4px;
    border-top: 1px solid var(--rule);
    white-space: nowrap;
  }

  footer,
  label {
    color: var(--muted);
    font-size: 11px;
  }

  b {
    color: var(--text);
    font-weight: 600;
  }

  .coverage {
    margin-left: auto;
  }

  label {
    display: flex;
    align-items: center;
    gap: 4px;
  }

  input {
    margin: 0;
  }

  input[type='search'] {
    flex: none;
    width: 96px;
    height: 19px;
    padding: 0 6px;
    border: 1px solid var(--border);
    border-radius: 4px;
    background: var(--control);
    color: var(--text);
  }
</style>
