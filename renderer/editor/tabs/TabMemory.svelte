<!-- Gives each project or firmware the tabs that it was left with, and any edits that were never saved. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { app } from '../../state/app.svelte';
  import { rememberedHere } from '../../state/remembered.svelte';
  import { editors } from '../editors.svelte';
  import { fileNameOf, isWithin } from './labels';
  import type { Position } from './tab.svelte';

  const rememberAfterMs = 300;

  const memory = rememberedHere<(Position & { path: string; active: boolean })[]>('editor.tabs', []);
  const key = $derived(app.target?.key);
  const sources = $derived(app.target?.firmware?.sources.flatMap(({ path }) => path ?? []) ?? []);
  const mainSource = $derived(sources.find((path) => /^main\./.test(fileNameOf(path))));
  /** A library's file does not stand in for the user's own, which they are about to locate. */
  const anySource = $derived(app.target?.firmware?.sourcesMoved ? undefined : sources.at(0));
  const firstFile = $derived(app.target?.project?.mainFile ?? mainSource ?? anySource);
  /** Whose tabs are open. */
  let restored = $state<string>();

  function belongsHere(path: string): boolean {
    const folder = app.target?.project?.folder;
    return (folder !== undefined && isWithin(path, folder)) || sources.includes(path);
  }

  async function restore(wanted: string): Promise<void> {
    if (wanted !== key) return;
    restored = undefined;
    // Edits that cannot be backed up exist only in their tab, so that stays.
    for (const tab of editors.tabs) if (!tab.dirty || (await tab.backUp())) editors.drop(tab, 'keep');
    const left = memory.value.filter((entry) => typeof entry?.path === 'string');
    const { reachable = [], backedUp = [] } =
      (await app.request('document.recall', { paths: left.map(({ path }) => path) })) ?? {};
    for (const { path, ...position } of left) if (reachable.includes(path)) await editors.load(path, position);
    for (const path of backedUp.filter(belongsHere)) await editors.load(path);
    editors.active = editors.tabAt(left.find(({ active }) => active)?.path) ?? editors.tabs.at(0);
    restored = wanted;
  }

  async function openFirst(path: string): Promise<void> {
    if (editors.tabs.length > 0 || path !== firstFile) return;
    await editors.load(path);
    editors.active = editors.tabs.at(0);
  }

  const present = $derived(
    editors.tabs.map((tab) => ({ path: tab.path, active: tab === editors.active, ...tab.position })),
  );

  function remember(): void {
    if (restored !== undefined && restored === key) memory.value = present;
  }

  function flush(): void {
    for (const tab of editors.tabs) tab.flushBackup();
    remember();
  }

  $effect(() => {
    const wanted = key;
    if (wanted !== undefined) untrack(() => editors.inTurn(() => restore(wanted)));
  });
  $effect(() => {
    const path = firstFile;
    if (key !== undefined && path !== undefined) untrack(() => editors.inTurn(() => openFirst(path)));
  });
  $effect(() => {
    void [present, restored];
    const timer = setTimeout(remember, rememberAfterMs);
    return () => clearTimeout(timer);
  });
</script>

<svelte:window onbeforeunload={flush} onpagehide={flush} onblur={flush} />
