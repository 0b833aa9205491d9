<script lang="ts">
  import { allCommands } from '../shell/commands';
  import { menuNames } from '../shell/menus';
  import Keys from '../widgets/Keys.svelte';

  const bound = Object.values(allCommands())
    .filter(({ keys }) => keys)
    .sort((a, b) => (a.menu?.section ?? 0) - (b.menu?.section ?? 0));
  const groups = [
    ...menuNames.map((name) => ({ name, rows: bound.filter(({ menu }) => menu?.name === name) })),
    { name: 'Other', rows: bound.filter(({ menu }) => !menu) },
    {
      name: 'On a chart',
      rows: [
        { label: 'Zoom', keys: 'Plus -' },
        { label: 'Pan', keys: 'ArrowLeft ArrowRight' },
        { label: 'Whole run', keys: 'Home' },
        { label: 'Follow the run', keys: 'End' },
      ],
    },
  ].filter(({ rows }) => rows.length > 0);
</script>

<div>
  {#each groups as { name, rows } (name)}
    <table>
      <caption class="caption">{name}</caption>
      <tbody>
        {#each rows as { label, keys }, index (index)}
          <tr><th scope="row">{label}</th><td><Keys {keys} /></td></tr>
        {/each}
      </tbody>
    </table>
  {/each}
</div>

<style>
  div {
    columns: 2;
    column-gap: 36px;
  }

  table {
    width: 100%;
    margin-bottom: 12px;
    border-spacing: 0;
    break-inside: avoid;
  }

  caption {
    padding-bottom: 2px;
    border-bottom: 1px solid var(--rule);
    text-align: left;
  }

  th {
    height: 23px;
    padding: 0;
    font-weight: 400;
    text-align: left;
  }

  td {
    padding: 0;
    text-align: right;
  }
</style>
