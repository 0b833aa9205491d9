<script lang="ts">
  import { csv } from '../export/csv';
  import { save } from '../export/save';
  import { app } from '../state/app.svelte';
  import AxisActions from '../time-axis/AxisActions.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { plotAxis as axis, plotted } from './plotted.svelte';
  import { samplesOf } from './steps';

  const exportedColumns = 16_384;

  async function exportTable() {
    const plots = await app.request('plots.read', { ...axis.range, columns: exportedColumns });
    const rows = plots?.flatMap(({ expression, points }) =>
      samplesOf(points).map((sample) => ({ expression, ...sample })),
    );
    if (!rows) return;
    await save(
      'plots.csv',
      csv(
        {
          expression: (row) => row.expression,
          seconds: ({ x }) => x,
          value: ({ y }) => (Number.isNaN(y) ? undefined : y),
        },
        rows,
      ),
    );
  }
</script>

{#if axis.now > 0 && plotted.all.length > 0}
  <AxisActions {axis} />
  <button
    class="small-button"
    aria-label="Export the plots as CSV"
    title="Export the time in view"
    onclick={exportTable}
  >
    <Icon name="save" size={11} />CSV
  </button>
{/if}
