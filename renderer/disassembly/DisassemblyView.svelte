<script lang="ts">
  import { untrack } from 'svelte';
  import type { ListingLine } from '../../main/protocol/frame';
  import { cursor } from '../debug/cursor.svelte';
  import { hexDigits } from '../format';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import CostCells from './CostCells.svelte';
  import Margin from './Margin.svelte';
  import { place } from './place.svelte';

  const range = { before: 24, after: 56 };
  /** The listing moves on when fewer lines than this are left below the focus. */
  const runOut = 12;
  const glimpseMs = 2000;

  let listing = $state.raw<{ run: number; around: number; lines: ListingLine[] }>();
  let scroller = $state<HTMLElement>();

  const pc = $derived(app.inspection?.core.r[15]);
  /** At speed the PC is somewhere else at each look, and a listing that chased it could not be read. */
  let glimpsed = $derived(app.racing && app.run ? untrack(() => pc) : undefined);
  const focus = $derived(place.address ?? glimpsed ?? pc);
  const haltedAt = $derived(app.halted ? app.status : undefined);

  $effect(() => {
    if (!app.racing) return;
    const timer = setInterval(() => (glimpsed = pc), glimpseMs);
    return () => clearInterval(timer);
  });
  $effect(() => place.forgetIfPast());
  $effect(() => {
    cursor.inDisassembly = true;
    return () => cursor.leaveDisassembly();
  });

  const around = $derived(listing?.around);
  const costed = poll('code.list', () =>
    app.profiling && around !== undefined ? { address: around, ...range } : undefined,
  );
  const costs = $derived(new Map(costed.reply?.map(({ address, cost }) => [address, cost])));
  const busiest = $derived(Math.max(1, ...[...costs.values()].map((cost) => cost?.cycles ?? 0)));

  $effect(() => {
    // Code in RAM can change, so each halt reads it again.
    void haltedAt;
    if (focus !== undefined) void list(app.run, focus, app.halted);
  });

  async function list(run: number, address: number, reread: boolean) {
    const old = untrack(() => listing);
    const covered = old?.run === run && old.lines.slice(0, -runOut).some((line) => line.address === address);
    if (covered && !reread) return;
    const around = covered ? old.around : address;
    listing = { run, around, lines: (await app.request('code.list', { address: around, ...range })) ?? [] };
  }

  $effect(() => {
    const index = listing?.lines.findIndex((line) => line.address === focus) ?? -1;
    const row = scroller?.querySelectorAll<HTMLElement>('.line')[index];
    if (!scroller || !row) return;
    const offset = row.offsetTop - scroller.scrollTop;
    const inView = offset >= row.offsetHeight && offset <= scroller.clientHeight - 3 * row.offsetHeight;
    if (!inView) scroller.scrollTop = row.offsetTop - scroller.clientHeight / 3;
  });
</script>

{#if pc === undefined}
  <Empty>Open firmware or choose an example to read its instructions.</Empty>
{:else if listing?.lines.length === 0}
  <Empty>There is no memory at {hexDigits(listing.around)}. Go to another address, or press Reset.</Empty>
{:else}
  <div class="listing mono" class:costed={app.profiling} role="list" aria-label="Instructions" bind:this={scroller}>
    {#if app.profiling}
      <div class="columns" aria-hidden="true">
        <span>Instruction</span><span>Runs</span><span>Cycles</span><span>Why</span>
      </div>
    {/if}
    {#each listing?.lines ?? [] as line, index (index)}
      {@const cost = costs.get(line.address) ?? line.cost}
      <div role="listitem" aria-current={line.address === pc ? 'step' : undefined}>
        {#if line.label}<div class="label truncate">{line.label}:</div>{/if}
        <div class="line" class:sought={line.address === place.address}>
          <Margin address={line.address} />
          <button class="address" tabindex="-1" onclick={() => cursor.pointAt(line.address)}>
            {hexDigits(line.address)}
          </button>
          <span class="code">{line.halfwords.map((halfword) => hexDigits(halfword, 4)).join(' ')}</span>
          <span class="mnemonic">{line.mnemonic}</span>
          <span class="operands">
            <span class="truncate" title={line.operands}>{line.operands}</span>
            {#if line.targetName}
              <button class="truncate" title="Show {line.targetName}" onclick={() => (place.address = line.target)}>
                {line.targetName}
              </button>
            {/if}
          </span>
          {#if cost && app.profiling}<CostCells {cost} {busiest} />{/if}
        </div>
      </div>
    {/each}
  </div>
{/if}

<style>
  .listing {
    position: relative;
    height: 100%;
    overflow: auto;
    line-height: 18px;
  }

  .label {
    padding: 4px 10px 0;
    font-weight: 700;
  }

  .line {
    display: grid;
    grid-template-columns: 20px 10ch 11ch 13ch minmax(0, 1fr);
    white-space: nowrap;
  }

  .costed {
    /* In a narrow panel the reasons give way to the operands. */
    --cost-columns: 46px 40px clamp(44px, 100% - 390px, 40%);
  }

  .costed .line {
    grid-template-columns: 20px 10ch 11ch 13ch minmax(0, 1fr) var(--cost-columns);
  }

  .columns {
    position: sticky;
    top: 0;
    z-index: 1;
    display: grid;
    grid-template-columns: 1fr var(--cost-columns);
    border-bottom: 1px solid var(--rule);
    background: var(--surface);
    color: var(--muted);
    font: 500 10.5px/17px var(--sans);
    text-align: right;
  }

  .columns :is(:first-child, :last-child) {
    padding-left: 10px;
    text-align: left;
  }

  /* The reasons need the room more than the encodings do. */
  @container (max-width: 860px) {
    .costed .line {
      grid-template-columns: 20px 9.5ch minmax(8ch, max-content) minmax(0, 1fr) var(--cost-columns);
    }

    .costed .code {
      display: none;
    }
  }

  .sought {
    background: var(--hover);
  }

  [aria-current] .line {
    background: var(--warning-soft);
  }

  .address {
    color: var(--muted);
    text-align: left;
  }

  .code {
    color: var(--faint);
  }

  .mnemonic {
    padding-right: 1ch;
    color: var(--code-keyword);
  }

  .operands {
    display: flex;
    overflow: hidden;
  }

  /* A branch keeps its whole address, and its target's name gives way. */
  .operands span:not(:only-child) {
    flex: none;
    max-width: 100%;
  }

  .operands button {
    margin-left: 1ch;
    color: var(--code-function);
  }

  button:hover {
    text-decoration: underline;
  }
</style>
