<script lang="ts">
  import type { DwtCounter } from '../../main/protocol/frame';
  import { count, grouped, hex } from '../format';

  let { counters }: { counters: DwtCounter[] } = $props();

  const meanings: Record<DwtCounter['name'], string> = {
    CYCCNT: 'Every cycle. It wraps at 32 bits',
    CPICNT: 'Further cycles of multi-cycle instructions, and waits for instructions. It wraps at 8 bits',
    EXCCNT: 'Cycles of exception entry and return. It wraps at 8 bits',
    SLEEPCNT: 'Cycles asleep. It wraps at 8 bits',
    LSUCNT: 'Further cycles of loads and stores. It wraps at 8 bits',
    FOLDCNT: 'Instructions that took no cycle. It wraps at 8 bits',
  };
</script>

<table aria-label="DWT counters">
  <thead>
    <tr class="caption">
      <th>DWT</th>
      <th title="What firmware would read from the register now">Reads</th>
      <th title="All such events since power-on, unwrapped, and whether or not the counter was enabled">Total</th>
    </tr>
  </thead>
  <tbody>
    {#each counters as { name, value, enabled, total } (name)}
      <tr>
        <th scope="row" title={meanings[name]}>{name}</th>
        <td class="value" class:enabled title={enabled ? grouped(value) : 'The firmware has not enabled it'}>
          {#if !enabled && value === 0}off, 0{:else}{hex(value, name === 'CYCCNT' ? 8 : 2)}{/if}
        </td>
        <td title={grouped(total)}>{total < 1e9 ? grouped(total) : count(total)}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    width: 100%;
    padding: 0 4px;
    border-spacing: 0;
    line-height: clamp(12px, 5.7cqh, 15.5px);
    table-layout: fixed;
  }

  th,
  td {
    padding: 0;
    font-weight: inherit;
    text-align: right;
    white-space: nowrap;
  }

  th:first-child {
    width: 56px;
    text-align: left;
  }

  th:nth-child(2) {
    width: 64px;
  }

  tbody {
    color: var(--text);
    font-size: 10.5px;
  }

  .value {
    color: var(--faint);
  }

  .enabled {
    color: var(--text);
    font-family: var(--mono);
  }
</style>
