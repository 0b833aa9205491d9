<script lang="ts">
  import { untrack } from 'svelte';
  import { editors } from '../editor/editors.svelte';
  import { grouped } from '../format';
  import { problems } from '../problems/problems.svelte';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { type MenuEntry, openMenu } from '../widgets/menu.svelte';
  import NameInput from './NameInput.svelte';
  import { type Row, tree } from './tree.svelte';

  const typingPauseMs = 700;
  let typed = { text: '', atMs: 0 };
  const isProject = $derived(tree.root !== undefined);
  const failing = $derived(problems.all.filter(({ severity }) => severity === 'error').map(({ path }) => path));

  $effect(() => void tree.refresh());
  $effect(() => app.on('tree.changed', () => tree.refresh()));
  $effect(() => {
    const path = editors.activePath;
    if (path !== undefined) untrack(() => tree.reveal(path));
  });

  function activate(row: Row, focus: boolean) {
    if (row.isFolder) tree.setOpen(row.path, !tree.isOpen(row.path));
    else void editors.open(row.path, { focus });
  }

  /** The next row whose name starts with what has just been typed. */
  function seek({ key, timeStamp }: KeyboardEvent, index: number): Row | undefined {
    const goesOn = timeStamp - typed.atMs < typingPauseMs && typed.text !== key;
    typed = { text: (goesOn ? typed.text : '') + key.toLowerCase(), atMs: timeStamp };
    const from = goesOn ? index : index + 1;
    return [...tree.rows.slice(from), ...tree.rows].find(({ name }) => name.toLowerCase().startsWith(typed.text));
  }

  function onkeydown(event: KeyboardEvent, row: Row, index: number) {
    const { rows } = tree;
    const go = (to: Row | undefined) => (tree.toFocus = to?.path);
    const isOpen = row.isFolder && tree.isOpen(row.path);
    const actions: Record<string, (() => unknown) | undefined> = {
      ArrowDown: () => go(rows[index + 1]),
      ArrowUp: () => go(rows[index - 1]),
      Home: () => go(rows[0]),
      End: () => go(rows.at(-1)),
      ArrowRight: () =>
        isOpen ? go(rows.find(({ parent }) => parent === row.path)) : row.isFolder && activate(row, false),
      ArrowLeft: () => (isOpen ? activate(row, false) : go(rows.find(({ path }) => path === row.parent))),
      Enter: () => activate(row, true),
      ' ': () => activate(row, false),
      F2: () => isProject && (tree.naming = { kind: 'rename', path: row.path }),
      Delete: () => isProject && tree.remove(row),
    };
    const key = event.metaKey && event.key === 'Backspace' ? 'Delete' : event.key;
    const isLetter = key.length === 1 && !event.ctrlKey && !event.metaKey;
    const action = actions[key] ?? (isLetter ? () => go(seek(event, index)) : undefined);
    if (!action) return;
    event.preventDefault();
    action();
  }

  function showMenu(event: MouseEvent, row?: Row) {
    if (!isProject || event.target instanceof HTMLInputElement) return;
    const folder = row ? (row.isFolder ? row.path : row.parent) : tree.root;
    const items: MenuEntry[] = [
      { label: 'New file', icon: 'file', perform: () => tree.beginNew('file', folder) },
      { label: 'New folder', icon: 'folder', perform: () => tree.beginNew('folder', folder) },
    ];
    if (row) {
      const rename = () => (tree.naming = { kind: 'rename', path: row.path });
      items.push('separator', { label: 'Rename', icon: 'edit', keys: 'F2', perform: rename });
      items.push({ label: 'Delete', icon: 'clear', keys: 'Delete', perform: () => tree.remove(row) });
    }
    openMenu(event, items, row?.name ?? 'Files');
  }

  function follow(element: HTMLElement, path: string) {
    if (tree.cursor === path) element.scrollIntoView({ block: 'nearest' });
    if (tree.toFocus !== path) return;
    element.focus();
    tree.toFocus = undefined;
  }
</script>

{#snippet newName(folder: string | undefined, level: number)}
  {#if tree.naming?.path === folder && tree.naming && tree.naming.kind !== 'rename'}<NameInput {level} />{/if}
{/snippet}

<svelte:window onfocus={() => tree.refresh()} />

<div role="tree" aria-label={isProject ? 'Project files' : 'Source files'} tabindex="-1" oncontextmenu={showMenu}>
  {@render newName(tree.root, 1)}
  {#each tree.rows as row, index (row.path)}
    {#if tree.naming?.kind === 'rename' && tree.naming.path === row.path}
      <NameInput level={row.level} name={row.name} />
    {:else}
      <div
        role="treeitem"
        title={row.path}
        class:failing={failing.includes(row.path)}
        style:padding-left="{row.level * 12 - 8}px"
        tabindex={row.path === tree.current?.path ? 0 : -1}
        aria-label={row.name}
        aria-level={row.level}
        aria-posinset={row.place.index}
        aria-setsize={row.place.of}
        aria-expanded={row.isFolder ? tree.isOpen(row.path) : undefined}
        aria-selected={row.path === editors.activePath}
        onfocus={() => (tree.cursor = row.path)}
        onclick={({ detail }) => (detail < 2 || !row.isFolder) && activate(row, detail > 1)}
        onkeydown={(event) => onkeydown(event, row, index)}
        oncontextmenu={(event) => showMenu(event, row)}
        {@attach (element) => follow(element, row.path)}
      >
        <Icon name={row.isFolder ? 'chevron' : failing.includes(row.path) ? 'error' : 'file'} />
        <span class="truncate">
          {row.name}
          {#if row.note}<small>{row.note}</small>{/if}
        </span>
        {#if editors.dirtyPaths.includes(row.path)}<i title="Not saved"></i>{/if}
      </div>
    {/if}
    {@render newName(row.path, row.level + 1)}
    {#if row.place.index === row.place.of && tree.omittedFrom(row.parent) > 0}
      <p style:padding-left="{row.level * 12 + 11}px">and {grouped(tree.omittedFrom(row.parent))} more</p>
    {/if}
  {/each}
</div>

<style>
  [role='tree'] {
    flex: 1;
    min-height: 44px;
    padding: 0 4px 4px;
    overflow: hidden auto;
    outline: 0;
    user-select: none;
  }

  [role='treeitem'] {
    display: flex;
    align-items: center;
    gap: 5px;
    height: 22px;
    padding-right: 6px;
    border-radius: 4px;
    outline-offset: -2px;
    color: var(--muted);
    cursor: pointer;
  }

  span {
    flex: 1;
    color: var(--text);
  }

  [role='treeitem']:hover {
    background: var(--hover);
  }

  [role='treeitem'][aria-selected='true'] {
    background: var(--accent-soft);
    color: var(--accent);
    font-weight: 550;
  }

  [aria-expanded='false'] > :global(svg) {
    rotate: -90deg;
  }

  [role='treeitem'].failing,
  .failing span {
    color: var(--error);
  }

  i {
    width: 6px;
    height: 6px;
    border-radius: 3px;
    background: var(--muted);
  }

  small,
  p {
    margin: 0;
    color: var(--muted);
  }
</style>
