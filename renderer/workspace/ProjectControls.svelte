<script lang="ts">
  import { editors } from '../editor/editors.svelte';
  import { chooseFile } from '../shell/open-file';
  import { app } from '../state/app.svelte';
  import CommandButton from '../widgets/CommandButton.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { type MenuEntry, menuItemOf, openMenu } from '../widgets/menu.svelte';
  import Select from '../widgets/Select.svelte';
  import { commands } from './commands';

  // No built-in board's name has a colon.
  const loadedBoardFile = ':loaded';
  const openBoardFile = ':open';
  const editedPrefix = ':edited:';
  const mostRecent = 6;

  const offline = $derived(app.lost !== undefined || !app.catalog);
  const project = $derived(app.target?.project);
  const board = $derived.by(() => {
    if (app.target?.editedAs) return editedPrefix + app.target.editedAs;
    return app.target?.boardFile ? loadedBoardFile : (app.target?.board.name ?? '');
  });

  async function chooseBoard(name: string) {
    // The choice is written to a project's files, and is built from them.
    if (name === loadedBoardFile || (project && editors.dirtyPaths.length > 0 && !(await editors.saveAll()))) return;
    if (name === openBoardFile) chooseFile('board');
    else if (name.startsWith(editedPrefix))
      await app.request('board.selectEdited', { name: name.slice(editedPrefix.length) });
    else await app.request('board.select', { name });
  }

  async function showMenu({ currentTarget: button }: { currentTarget: Element }) {
    const { newProject, openFolder, open, saveAsProject, resetExample, setUpFolder, revokeTrust, locateSources } =
      commands;
    const recent = ((await app.request('project.recent', {})) ?? []).filter(({ path }) => path !== app.target?.key);
    const sections: MenuEntry[][] = [
      [newProject, openFolder, open].map(menuItemOf),
      [saveAsProject, resetExample, setUpFolder, revokeTrust, locateSources]
        .map(menuItemOf)
        .filter(({ enabled }) => enabled),
      recent.slice(0, mostRecent).map(({ name, path }) => ({
        label: name,
        hint: path,
        perform: () => app.request('project.openRecent', { path }),
      })),
    ];
    const entries = sections.flatMap((section): MenuEntry[] => (section.length > 0 ? ['separator', ...section] : []));
    openMenu(button, entries.slice(1), 'Project');
  }
</script>

<button
  class="button"
  aria-label="Project"
  aria-haspopup="menu"
  title={project && !project.example ? project.folder : 'New, open and recent projects'}
  disabled={offline}
  onclick={showMenu}
>
  <Icon name="folder" />
  <span class="truncate">{project && !project.example ? project.name : 'Project'}</span>
  <Icon name="chevron" size={12} />
</button>
<Select
  label="Example"
  unlabelled
  value={project?.example ?? ''}
  disabled={offline}
  onchoose={(name) => app.request('example.open', { name })}
>
  <option value="" disabled hidden>Examples</option>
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
<CommandButton command={commands.open} iconOnly />

<style>
  button {
    padding: 0 6px 0 8px;
  }

  span {
    max-width: 120px;
  }
</style>
