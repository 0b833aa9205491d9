<script lang="ts">
  import type { FaultExplanation, FaultKind, Place } from '../../main/protocol/debug';
  import { grouped, hex } from '../format';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { cursor } from './cursor.svelte';
  import { lineName } from './describe';

  let { fault, index, order }: { fault: FaultExplanation; index: number; order: number } = $props();

  const titles: Record<FaultKind, string> = {
    'null-pointer': 'Null pointer',
    'wild-pointer': 'Wild pointer',
    'write-to-flash': 'Write to flash',
    'stack-overflow': 'Stack overflow',
    'bad-stack-pointer': 'Bad stack pointer',
    'smashed-stack': 'Overwritten stack',
    'fpu-disabled': 'FPU not enabled',
    'no-coprocessor': 'No such coprocessor',
    'thumb-bit': 'Missing Thumb bit',
    unaligned: 'Unaligned access',
    'division-by-zero': 'Division by zero',
    'mpu-violation': 'MPU violation',
    unprivileged: 'Unprivileged access',
    'no-handler': 'No handler',
    'bad-exc-return': 'Bad exception return',
    'bad-vector-table': 'Bad vector table',
    'undefined-instruction': 'Undefined instruction',
    breakpoint: 'Stray BKPT',
    'svc-blocked': 'Blocked SVC',
  };
  const whereLabel = $derived(fault.statusBit === 'IMPRECISERR' ? 'The store' : 'Where');

  function skippedBefore(at: number): number {
    const { depth, count = 1 } = fault.backtrace[at - 1] ?? { depth: -1 };
    return fault.backtrace[at].depth - depth - count;
  }
</script>

{#snippet link(place: Place)}
  <button class="link" title={place.file ?? 'Show its instructions'} onclick={() => cursor.follow(place)}>
    {#if place.function !== undefined}<b>{place.function}</b>{/if}
    {lineName(place)}
  </button>
{/snippet}

<article aria-label={titles[fault.kind]} style:order>
  <header>
    <Icon name="alert" size={15} />
    <h2>{titles[fault.kind]}</h2>
    <span class="truncate">
      {fault.outcome === 'lockup' ? 'Lockup' : fault.outcome} at cycle {grouped(fault.cycle)}
    </span>
    <button
      class="small-button"
      title="Rewind to just before the instruction that caused it"
      onclick={() => app.request('run.move', { kind: 'before-fault', fault: index })}
    >
      <Icon name="step-back" size={12} />Go back to before it
    </button>
  </header>
  <div>
    <p class="cause">{fault.cause}</p>
    <dl>
      {#if fault.firstCause !== undefined}
        <dt>First cause</dt>
        <dd>{fault.firstCause}</dd>
      {/if}
      <dt>{whereLabel}</dt>
      <dd>
        {@render link(fault.location)}
        {#if fault.location.file !== undefined}<span class="mono">{hex(fault.location.pc)}</span>{/if}
      </dd>
      <dt>Likely cure</dt>
      <dd>{fault.cure}</dd>
    </dl>
  </div>
  <ol aria-label="Backtrace">
    {#each fault.backtrace as entry, at (at)}
      {#if skippedBefore(at) > 0}<li class="note">{grouped(skippedBefore(at))} more frames</li>{/if}
      {#if entry.interruptedBy !== undefined}<li class="note">{entry.interruptedBy} interrupted</li>{/if}
      <li>
        <span>#{entry.depth}</span>
        {@render link(entry)}
        {#if entry.inlined}<span>inlined</span>{/if}
        {#if entry.count !== undefined}<span>{grouped(entry.count)} times</span>{/if}
        {#if entry.guessed}<span>a guess</span>{/if}
      </li>
    {/each}
    {#if !fault.backtraceComplete}<li class="note">The stack cannot be followed further</li>{/if}
  </ol>
</article>

<style>
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px 14px;
    padding: 6px 10px 8px;
    border-bottom: 1px solid var(--rule);
    overflow-wrap: anywhere;
  }

  @container (min-width: 520px) {
    article {
      grid-template-columns: minmax(0, 1fr) fit-content(38%);
    }
  }

  header {
    display: flex;
    grid-column: 1 / -1;
    align-items: center;
    gap: 6px;
    color: var(--error);
  }

  h2 {
    margin: 0;
    font-size: 12.5px;
    font-weight: 650;
    white-space: nowrap;
  }

  .small-button {
    margin-left: auto;
    color: var(--text);
  }

  span,
  dt,
  .note {
    color: var(--muted);
  }

  p,
  dl,
  dd,
  ol {
    margin: 0;
  }

  .cause {
    font-weight: 550;
  }

  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 1px 10px;
    margin-top: 2px;
  }

  ol {
    padding: 0 0 0 10px;
    border-left: 1px solid var(--rule);
    font-size: 11px;
    list-style: none;
  }

  .note {
    font-style: italic;
  }

  .link {
    color: var(--accent);
    text-align: left;
  }

  .link:hover {
    text-decoration: underline;
  }

  b {
    font-weight: 600;
  }
</style>
