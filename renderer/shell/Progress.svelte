<script lang="ts">
  import { progress } from '../state/progress.svelte';

  const task = $derived(progress.tasks.at(-1));
</script>

{#if task}
  <label>{task.label}<progress value={task.fraction}></progress></label>
{/if}

<style>
  label {
    display: flex;
    align-items: center;
    gap: 8px;
    color: var(--text);
    animation: appear 0.15s 0.25s backwards;
  }

  progress {
    width: 72px;
    height: 10px;
    accent-color: var(--accent);
  }

  @keyframes appear {
    from {
      opacity: 0;
    }
  }
</style>
