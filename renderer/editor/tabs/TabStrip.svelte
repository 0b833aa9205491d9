<script lang="ts">
  import Icon from '../../widgets/Icon.svelte';
  import { editors } from '../editors.svelte';
  import { distinguishingFolders, fileNameOf } from './labels';
  import type { Tab } from './tab.svelte';

  const middleButton = 1;

  let strip = $state<HTMLElement>();
  let width = $state(0);
  let overflows = $state(false);
  const paths = $derived(editors.tabs.map(({ path }) => path));

  $effect(() => {
    void [editors.active, paths, width];
    const shown = strip?.querySelector<HTMLElement>('.active');
    if (!strip || !shown) return;
    overflows = strip.scrollWidth > strip.clientWidth;
    const least = shown.offsetLeft + shown.offsetWidth - strip.clientWidth;
    strip.scrollLeft = Math.min(shown.offsetLeft, Math.max(strip.scrollLeft, least));
  });

  function onkeydown(event: KeyboardEvent, tab: Tab): void {
    const index = editors.tabs.indexOf(tab);
    const moves: Record<string, number> = {
      ArrowLeft: index - 1,
      ArrowRight: (index + 1) % paths.length,
      Home: 0,
      End: -1,
    };
    if (event.key === 'Delete') void editors.close(tab);
    if (!(event.key in moves)) return;
    event.preventDefault();
    editors.active = editors.tabs.at(moves[event.key]);
    [...(strip?.querySelectorAll<HTMLElement>('[role=tab]') ?? [])].at(moves[event.key])?.focus();
  }
</script>

<div class="bar">
  <div
    class="strip"
    role="tablist"
    aria-label="Open files"
    bind:this={strip}
    bind:clientWidth={width}
    onwheel={(event) => (event.currentTarget.scrollLeft += event.deltaY)}
  >
    {#each editors.tabs as tab (tab)}
      {@const [name, folders] = [fileNameOf(tab.path), distinguishingFolders(tab.path, paths)]}
      {@const active = tab === editors.active}
      <div
        class="tab"
        class:active
        class:dirty={tab.dirty}
        role="presentation"
        onmousedown={(event) => event.button === middleButton && event.preventDefault()}
        onauxclick={(event) => event.button === middleButton && editors.close(tab)}
      >
        <button
          role="tab"
          aria-selected={active}
          aria-label="{name}{folders && ` in ${folders}`}{tab.dirty ? ', unsaved' : ''}"
          tabindex={active ? 0 : -1}
          title={tab.path}
          onclick={() => editors.show(tab)}
          onkeydown={(event) => onkeydown(event, tab)}
        >
          {#if tab.inConflict || (tab.failure && tab.dirty)}<i><Icon name="alert" size={12} /></i>{/if}
          <span class="truncate" class:gone={tab.disk.kind === 'missing'}>{name}</span>
          {#if folders}<small class="truncate">{folders}</small>{/if}
        </button>
        <button class="icon-button" aria-label="Close {name}" tabindex="-1" onclick={() => editors.close(tab)}>
          <Icon name="close" size={12} />
        </button>
      </div>
    {/each}
  </div>
  {#if overflows}
    <label class="icon-button all" title="All open files">
      <Icon name="chevron" />
      <select
        aria-label="All open files"
        value={editors.activePath}
        onchange={(event) => editors.open(event.currentTarget.value)}
      >
        {#each editors.tabs as { path, dirty } (path)}
          <option value={path}>{fileNameOf(path)} {distinguishingFolders(path, paths)} {dirty ? '●' : ''}</option>
        {/each}
      </select>
    </label>
  {/if}
</div>

<style>
  .bar {
    display: flex;
    flex: none;
    align-items: center;
    height: 26px;
    background: var(--header);
    box-shadow: inset 0 -1px var(--rule);
    user-select: none;
  }

  .strip {
    position: relative;
    display: flex;
    flex: 1;
    height: 100%;
    overflow: auto hidden;
  }

  .strip::-webkit-scrollbar {
    display: none;
  }

  .tab {
    display: flex;
    flex: none;
    align-items: center;
    padding-right: 4px;
    border-right: 1px solid var(--rule);
    color: var(--muted);
  }

  .tab:hover,
  .active {
    color: var(--text);
  }

  .active {
    background: var(--surface);
  }

  [role='tab'] {
    display: flex;
    align-items: center;
    gap: 5px;
    max-width: 240px;
    height: 100%;
    padding: 0 3px 0 10px;
  }

  small {
    color: var(--faint);
    font-size: 10.5px;
  }

  i {
    display: flex;
    color: var(--warning);
  }

  .gone {
    text-decoration: line-through;
  }

  .tab .icon-button {
    width: 18px;
    height: 18px;
  }

  .tab:not(.active, :hover) .icon-button :global(svg),
  .dirty .icon-button:not(:hover) :global(svg) {
    display: none;
  }

  .dirty .icon-button:not(:hover)::before {
    width: 8px;
    height: 8px;
    border-radius: 50%;
    background: var(--text);
    content: '';
  }

  .all {
    position: relative;
    margin: 0 2px;
  }

  .all:focus-within {
    outline: 2px solid var(--accent);
  }

  select {
    position: absolute;
    inset: 0;
    width: 100%;
    opacity: 0;
  }
</style>
