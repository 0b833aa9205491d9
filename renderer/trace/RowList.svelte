<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { TraceList, TraceRow } from '../../main/protocol/trace';
  import { elapsed, grouped, hex } from '../format';
  import { showCode } from '../profile/show-code';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { choices } from './choices.svelte';

  /** `children` says what to do while the list is empty. */
  let { list, label, children }: { list: TraceList; label: string; children: Snippet } = $props();

  const rowHeight = 18;
  /** Rows beyond each end of the view, so that a short scroll finds them there. */
  const margin = 20;
  let height = $state(0);
  /** The number of the first row wanted, or undefined to follow the newest. */
  let from = $state<number>();
  const count = $derived(Math.min(500, Math.ceil(height / rowHeight) + 2 * margin));
  const polled = poll('trace.page', () => choices.afresh({ list, from, count }), 200);
  const page = $derived(polled.reply);

  function scrolled({ currentTarget: box }: { currentTarget: HTMLElement }) {
    const atEnd = box.scrollHeight - box.scrollTop - box.clientHeight < rowHeight;
    const top = Math.floor(box.scrollTop / rowHeight);
    from = atEnd ? undefined : (page?.first ?? 0) + Math.max(0, top - margin);
  }

  let firstBefore = 0;
  /** Stays at the end, or else on the same rows while older ones are dropped. */
  function keepPlace(box: HTMLElement) {
    const first = page?.first ?? 0;
    if (from === undefined) box.scrollTop = box.scrollHeight;
    else if (first !== firstBefore) box.scrollTop -= (first - firstBefore) * rowHeight;
    firstBefore = first;
  }

  function lineOf({ source }: NonNullable<TraceRow['code']>): string {
    return source ? `${source.file.replace(/.*[\\/]/, '')}:${source.line}` : '';
  }
</script>

{#if page && page.end > page.first}
  <div class="box mono" bind:clientHeight={height} onscroll={scrolled} {@attach keepPlace}>
    <div
      role="table"
      aria-label={label}
      style:height="{(page.end - page.first) * rowHeight}px"
      style:padding-top="{(page.from - page.first) * rowHeight}px"
    >
      {#each page.rows as row, index (index)}
        {@const { code } = row}
        <div role="row" class:aside={row.aside} title={row.aside} style:height="{rowHeight}px">
          <span role="cell" class="when" title="At {elapsed(row.seconds)}">{grouped(row.cycle)}</span>
          <span role="cell" class="what truncate">{row.what}</span>
          <span role="cell" class="truncate">{row.detail}</span>
          <span role="cell" class="truncate">
            {#if code}
              <button title={hex(code.address)} onclick={() => showCode(code, true)}>
                {lineOf(code)} <span>{code.place ?? hex(code.address)}</span>
              </button>
            {/if}
          </span>
        </div>
      {/each}
    </div>
  </div>
{:else if page}
  <Empty>{@render children()}</Empty>
{/if}

<style>
  .box {
    height: 100%;
    overflow: hidden auto;
    overflow-anchor: none;
  }

  [role='row'] {
    display: grid;
    grid-template-columns: 14ch 9ch minmax(0, 1fr) minmax(0, 1fr);
    align-items: center;
    gap: 10px;
    padding: 0 8px;
  }

  [role='row']:hover {
    background: var(--hover);
  }

  .when {
    color: var(--muted);
    text-align: right;
  }

  .what {
    color: var(--code-keyword);
  }

  .aside,
  .aside .what {
    color: var(--faint);
    font-style: italic;
  }

  button {
    color: var(--accent);
    white-space: nowrap;
  }

  button:hover {
    text-decoration: underline;
  }

  button span {
    color: var(--muted);
  }
</style>
