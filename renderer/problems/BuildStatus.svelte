<!-- @component How the build is going, for the status bar. It also brings the problems forward when one fails. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { revealPanel } from '../dock/dock';
  import Icon from '../widgets/Icon.svelte';
  import { build } from '../workspace/build.svelte';
  import { commands } from '../workspace/commands';
  import { problems } from './problems.svelte';

  const { progress, ending } = $derived(build.status);
  const count = (number: number, what: string) => `${number} ${what}${number === 1 ? '' : 's'}`;
  const words = $derived.by(() => {
    if (ending === 'cancelled') return 'Build cancelled';
    if (ending === 'failed') return `Build failed: ${count(problems.errors, 'error')}`;
    return problems.warnings > 0 ? `Built with ${count(problems.warnings, 'warning')}` : 'Built';
  });
  let hasTakenConsole = false;

  $effect(() => {
    if (ending === 'failed') {
      // A failure that names no line is told only by what the build printed.
      untrack(() => {
        problems.showsOutput = problems.all.length === 0 && /^\$ /.test(build.status.output);
        revealPanel('problems');
      });
      hasTakenConsole = true;
    } else if (hasTakenConsole && !build.running) {
      untrack(() => revealPanel('console'));
      hasTakenConsole = false;
    }
  });

  function show(output: boolean) {
    problems.showsOutput = output;
    revealPanel('problems', true);
  }
</script>

<div role="status" aria-label="Build state" aria-busy={build.running}>
  {#if progress}
    <button class="truncate" title="Show what the build prints" onclick={() => show(true)}>{progress.step}</button>
    {#if progress.fraction === undefined}<progress aria-label="Build"></progress>{:else}<progress
        aria-label="Build"
        value={progress.fraction}
      ></progress>{/if}
    <button class="icon-button" aria-label="Cancel build" title="Cancel build" onclick={commands.cancelBuild.perform}>
      <Icon name="close" size={12} />
    </button>
  {:else if ending}
    {@const tone =
      ending === 'failed' ? 'error' : ending === 'succeeded' && problems.warnings > 0 ? 'alert' : undefined}
    <button class="outcome {tone}" title="Show the problems" onclick={() => show(false)}>
      {#if ending !== 'cancelled'}<Icon name={tone ?? 'check'} size={12} />{/if}{words}
    </button>
  {/if}
</div>

<style>
  div,
  .outcome {
    display: flex;
    align-items: center;
    gap: 5px;
  }

  .truncate {
    max-width: 200px;
    color: var(--text);
  }

  progress {
    width: 72px;
    height: 10px;
    accent-color: var(--accent);
  }

  .error {
    color: var(--error);
  }

  .alert {
    color: var(--warning);
  }
</style>
