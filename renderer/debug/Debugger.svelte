<!-- @component Keeps the worker told of the breakpoints and options, and brings each stop and each fault into view. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Target } from '../../main/protocol/target';
  import { revealPanel } from '../dock/dock';
  import { app } from '../state/app.svelte';
  import { progress } from '../state/progress.svelte';
  import { debug } from './debug.svelte';
  import { historyMegabytes, pauseAtFaults } from './options.svelte';
  import { showStop } from './show-stop';
  import TrapDialog from './TrapDialog.svelte';
  import { traps } from './traps.svelte';
  import './trap-mark.css';

  let told: { target?: Target; traps?: string } = {};

  $effect(() => {
    const [{ target }, wanted] = [app, traps.toRequest()];
    const opened = target !== told.target;
    if (!target || (!opened && JSON.stringify(wanted) === told.traps)) return;
    told = { target, traps: JSON.stringify(wanted) };
    void app.request('debug.traps', { ...wanted, opened, frame: untrack(() => debug.frameIndex) });
  });

  $effect(() => {
    // A worker that has crashed is replaced at the next load, and knows nothing.
    void app.target;
    void app.request('debug.options', { pauseAtFaults: pauseAtFaults.value, historyMegabytes: historyMegabytes.value });
  });

  const restsAt = $derived(app.halted ? debug.stopCount : undefined);
  $effect(() => {
    if (restsAt !== undefined) untrack(showStop);
  });

  const searching = $derived(debug.view?.searched !== undefined);
  $effect(() => {
    if (!searching) return;
    let end = () => {};
    const ended = new Promise<void>((resolve) => (end = resolve));
    void progress.during('Searching backwards (F6 stops)', (task) => {
      $effect(() => void (task.fraction = debug.view?.searched));
      return ended;
    });
    return end;
  });

  let known = { run: 0, faults: 0 };
  const faultCount = $derived(debug.view?.faultCount ?? 0);
  $effect(() => {
    if (faultCount > (app.run === known.run ? known.faults : 0)) untrack(() => revealPanel('fault'));
    known = { run: app.run, faults: faultCount };
  });
</script>

{#if traps.editing}
  {#key traps.editing}<TrapDialog trap={traps.editing} onclose={() => (traps.editing = undefined)} />{/key}
{/if}
