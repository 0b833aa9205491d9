<script lang="ts">
  import { debug } from './debug.svelte';
  import { describeStop } from './describe';

  /** The run state says these already. */
  const plain = ['paused', 'ended'];
  const words = $derived(debug.stop && !plain.includes(debug.stop.kind) ? describeStop(debug.stop) : undefined);
</script>

<span role="status" aria-label="Why it stopped" class="truncate" class:alarming={words?.alarming} title={words?.detail}>
  {words?.label ?? ''}
</span>

<style>
  span {
    color: var(--text);
    font-weight: 550;
  }

  span:empty {
    position: absolute;
  }

  .alarming {
    color: var(--error);
  }
</style>
