<script lang="ts">
  import { app } from '../state/app.svelte';
  import CommandButton from '../widgets/CommandButton.svelte';
  import Select from '../widgets/Select.svelte';
  import { commands } from './basic-commands';
  import { chooseFile } from './open-file';
  import { speedLabel, speeds } from './speeds';

  let { order }: { order: number } = $props();

  // No built-in board's name has a colon.
  const loadedBoardFile = ':loaded';
  const openBoardFile = ':open';
  const editedPrefix = ':edited:';

  const offline = $derived(app.lost !== undefined || !app.catalog);
  const board = $derived.by(() => {
    if (app.target?.editedAs) return editedPrefix + app.target.editedAs;
    return app.target?.boardFile ? loadedBoardFile : (app.target?.board.name ?? '');
  });

  function chooseBoard(name: string) {
    if (name === openBoardFile) chooseFile('board');
    else if (name.startsWith(editedPrefix))
      void app.request('board.selectEdited', { name: name.slice(editedPrefix.length) });
    else if (name !== loadedBoardFile) void app.request('board.select', { name });
  }

  function chooseSpeed(label: string) {
    void app.request(
      'run.speed',
      speeds.find((speed) => speedLabel(speed) === label)!,
    );
  }
</script>

{#if order === 10}
  <CommandButton command={commands.open} />
  <Select
    label="Example"
    value={app.target?.firmware?.example ?? ''}
    disabled={offline}
    onchoose={(name) => app.request('example.open', { name })}
  >
    <option value="" disabled hidden>Choose…</option>
    {#each app.catalog?.examples ?? [] as { name, title, description } (name)}
      <option value={name} title={description}>{title}</option>
    {/each}
  </Select>
  <Select label="Board" value={board} disabled={offline} onchoose={chooseBoard}>
    <option value="" disabled hidden>Choose…</option>
    {#each app.catalog?.boards ?? [] as { name, description } (name)}
      <option value={name} title={description}>{name}</option>
    {/each}
    {#if board === loadedBoardFile}<option value={loadedBoardFile}>{app.target?.boardFile}</option>{/if}
    {#each app.target?.editedBoards ?? [] as name (name)}<option value={editedPrefix + name}>{name}</option>{/each}
    <option value={openBoardFile}>Open board file…</option>
  </Select>
{:else if order === 30}
  <CommandButton command={commands.run} primary />
  <CommandButton command={commands.pause} />
  <CommandButton command={commands.step} />
  <CommandButton command={commands.reset} />
{:else}
  <Select
    label="Speed"
    value={app.status ? speedLabel(app.status.speed) : ''}
    disabled={offline || !app.status}
    onchoose={chooseSpeed}
  >
    {#each speeds.map(speedLabel) as label (label)}<option value={label}>{label}</option>{/each}
  </Select>
{/if}
