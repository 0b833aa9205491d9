<script lang="ts">
  import { app } from '../state/app.svelte';
  import Select from '../widgets/Select.svelte';
  import { speedLabel, speeds } from './speeds';

  function choose(label: string) {
    const speed = speeds.find((each) => speedLabel(each) === label);
    if (speed) void app.request('run.speed', speed);
  }
</script>

<Select
  label="Speed"
  value={speedLabel(app.status?.speed ?? { kind: 'ratio', ratio: 1 })}
  disabled={app.lost !== undefined || !app.status}
  onchoose={choose}
>
  {#each speeds.map(speedLabel) as label (label)}<option value={label}>{label}</option>{/each}
</Select>
