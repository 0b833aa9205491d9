<!-- @component Tells the worker what to record, whether or not the plots are in sight. -->
<script lang="ts">
  import { app } from '../state/app.svelte';
  import { plotted } from './plotted.svelte';

  $effect(() => {
    // A worker that has taken over from a dead one knows nothing, and begins with a power-on.
    void app.run;
    if (app.workerDeath === undefined) void app.request('plots.choose', { expressions: plotted.all });
  });
</script>
