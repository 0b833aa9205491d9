<script lang="ts">
  import { untrack } from 'svelte';
  import { debug } from '../debug/debug.svelte';
  import { app } from '../state/app.svelte';
  import { poll } from '../state/poll.svelte';
  import Empty from '../widgets/Empty.svelte';
  import { ChangeMarks } from './change-marks';
  import ExpressionInput from './ExpressionInput.svelte';
  import { addWatch, closedSections, expanded, globalsFilter, inHex, watches } from './options.svelte';
  import Section from './Section.svelte';
  import ValueTree from './ValueTree.svelte';

  const reading = poll(
    'values.read',
    () => ({
      frame: debug.frameIndex,
      inHex: inHex.value,
      expanded: expanded.all,
      watches: watches.all,
      filter: closedSections.value.includes('Globals') ? undefined : globalsFilter.text,
    }),
    200,
  );
  const trees = $derived(app.inspection && reading.reply);

  const marks = new ChangeMarks<string>();
  const changed = $derived.by(() => {
    const rows = trees ? [...trees.locals, ...trees.watches, ...trees.globals] : [];
    const values = new Map(rows.map(({ key, text }) => [key, text]));
    return marks.after({ run: untrack(() => app.run), cycles: trees?.cycles ?? 0, notation: trees?.inHex, values });
  });
</script>

{#if trees}
  <div class="view">
    {#if trees.warning}<p class="warning" role="status">{trees.warning}.</p>{/if}
    <Section title="Locals" remark={trees.scope}>
      {#snippet controls()}
        <button
          class="small-button"
          aria-label="Hexadecimal"
          aria-pressed={inHex.value}
          title="Show values in hexadecimal"
          onclick={() => (inHex.value = !inHex.value)}
        >
          Hex
        </button>
      {/snippet}
      <ValueTree label="Locals" rows={trees.locals} frame={debug.frameIndex} {changed} />
      {#if !trees.hasDebugInfo}
        <p>This firmware has no debug information. Open an ELF file built with -g to see its variables.</p>
      {:else if trees.locals.length === 0}
        <p>{app.halted ? 'There are none here.' : 'Pause, or stop at a breakpoint, to see them.'}</p>
      {/if}
    </Section>
    <Section title="Watches">
      <ValueTree label="Watches" rows={trees.watches} frame={debug.frameIndex} {changed} areWatches />
      <div class="entry">
        <ExpressionInput label="Add a watch" placeholder="Add a C expression" onenter={addWatch} />
      </div>
    </Section>
    <Section title="Globals">
      <div class="entry">
        <ExpressionInput label="Filter the globals" placeholder="Filter by name" bind:value={globalsFilter.text} />
      </div>
      <ValueTree label="Globals" rows={trees.globals} frame="globals" {changed} />
      {#if trees.globalsLeftOut > 0}
        <p>{trees.globalsLeftOut} more. Type part of a name to find one.</p>
      {:else if trees.globals.length === 0}
        <p>
          {globalsFilter.text
            ? 'None has that in its name.'
            : 'None is described. A symbol can still be watched by name.'}
        </p>
      {/if}
    </Section>
  </div>
{:else if !app.inspection}
  <Empty>Open firmware to see its variables.</Empty>
{/if}

<style>
  .view {
    height: 100%;
    overflow: hidden auto;
  }

  .entry {
    padding: 2px 6px 3px 16px;
  }

  p {
    margin: 0;
    padding: 0 6px 2px 16px;
    color: var(--muted);
    font-size: 11px;
  }

  .warning {
    padding: 5px 8px;
    background: var(--warning-soft);
    color: var(--warning);
  }
</style>
