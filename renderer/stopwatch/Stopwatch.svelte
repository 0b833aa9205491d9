<script lang="ts">
  import type { StopwatchView } from '../../main/protocol/frame';
  import { cyclesPerInstruction, type Sample } from '../../main/protocol/samples';
  import { elapsed, grouped, inCycles } from '../format';
  import { causes } from '../performance/causes';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import StatusPopover from '../widgets/StatusPopover.svelte';

  let { lap, total }: StopwatchView = $props();

  const rows: [label: string, read: (spent: Sample) => string, cause?: string][] = [
    ['Time', ({ seconds }) => elapsed(seconds)],
    ['Cycles', ({ cycles }) => grouped(cycles)],
    ['Instructions', ({ instructions }) => grouped(instructions)],
    ['CPI', (spent) => cyclesPerInstruction(spent)?.toFixed(2) ?? '–'],
    ...causes.map(({ label, cycles, key }): (typeof rows)[number] => [label, (spent) => grouped(cycles(spent)), key]),
  ];
</script>

<StatusPopover id="stopwatch" label="Stopwatch" hint="Stopwatch: since the last stop">
  {#snippet reading()}
    <Icon name="stopwatch" size={13} />
    {#if app.halted}
      <b>{inCycles(lap.cycles)}</b>
    {/if}
    {elapsed(lap.seconds)}
  {/snippet}
  <table aria-label="Stopwatch readings">
    <thead>
      <tr><td></td><th>Since last stop</th><th>Since zeroed</th></tr>
    </thead>
    <tbody>
      {#each rows as [label, read, cause] (label)}
        <tr>
          <th scope="row">
            {#if cause}<i style:background="var(--cause-{cause})"></i>{/if}{label}
          </th>
          <td>{read(lap)}</td>
          <td>{read(total)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
  <p>
    Zero it here to time several stops together.
    <button class="small-button" onclick={() => app.request('stopwatch.zero', {})}>Zero</button>
  </p>
</StatusPopover>

<style>
  b {
    color: var(--text);
    font-weight: 600;
  }

  table {
    border-spacing: 0;
    line-height: 19px;
  }

  th,
  td {
    padding: 0;
    text-align: right;
  }

  th {
    color: var(--muted);
    font-weight: 400;
  }

  td {
    min-width: 112px;
  }

  th:first-child {
    text-align: left;
  }

  thead tr > *,
  tr:nth-child(4) > * {
    padding-bottom: 3px;
    border-bottom: 1px solid var(--rule);
  }

  i {
    display: inline-block;
    width: 9px;
    height: 9px;
    margin-right: 6px;
    border-radius: 2px;
  }

  p {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 12px;
  }

  p button {
    color: var(--text);
  }
</style>
