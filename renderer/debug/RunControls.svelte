<script lang="ts">
  import CommandButton from '../widgets/CommandButton.svelte';
  import { commands } from './commands';

  const { run, pause, reset, stepOver, stepInto, stepOut, stepInstruction, stepBack, reverse } = commands;
  const groups = [
    { name: 'Step', members: [stepOver, stepInto, stepOut, stepInstruction] },
    { name: 'Rewind', members: [stepBack, reverse] },
  ];
</script>

<div role="group" aria-label="Execution">
  <CommandButton command={run} primary />
  <CommandButton command={pause} iconOnly />
  <CommandButton command={reset} iconOnly />
</div>
{#each groups as { name, members } (name)}
  <div role="group" aria-label={name}>
    {#each members as command (command)}<CommandButton {command} iconOnly />{/each}
  </div>
{/each}

<style>
  div {
    display: flex;
    gap: 2px;
  }
</style>
