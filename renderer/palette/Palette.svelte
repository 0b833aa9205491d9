<script lang="ts">
  import { flushSync } from 'svelte';
  import { allCommands, fullLabel, performCommand } from '../shell/commands';
  import { remembered } from '../state/remembered.svelte';
  import Icon from '../widgets/Icon.svelte';
  import Keys from '../widgets/Keys.svelte';
  import { modal } from '../widgets/modal';
  import { fuzzyMatch } from './fuzzy';

  let { onclose }: { onclose(): void } = $props();

  const mostRecent = 5;
  const pageLength = 10;
  const listId = $props.id();
  /** The latest last. */
  const recent = remembered<string[]>('recentCommands', []);
  const commands = Object.entries(allCommands())
    .filter(([id]) => id !== 'palette')
    .map(([id, command]) => ({ id, command, label: fullLabel(command), enabled: command.enabled() }));

  let query = $state('');
  const found = $derived.by(() => {
    const sought = query.trim().toLowerCase();
    return commands
      .flatMap((entry) => {
        if (sought === '') return { ...entry, score: recent.value.indexOf(entry.id), at: [] as number[] };
        const inHint = entry.command.hint.toLowerCase().includes(sought) ? { score: -1, at: [] } : undefined;
        const match = fuzzyMatch(sought, entry.label) ?? inHint;
        return match ? { ...entry, ...match } : [];
      })
      .sort((a, b) => b.score - a.score || Number(b.enabled) - Number(a.enabled) || a.label.localeCompare(b.label));
  });
  let selected = $derived(found.length > 0 ? 0 : -1);

  function choose({ id, enabled }: (typeof found)[number]) {
    if (!enabled) return;
    recent.value = [...recent.value.filter((other) => other !== id), id].slice(-mostRecent);
    // The focus goes back first, so that the command acts on the panel that had it.
    flushSync(onclose);
    performCommand(id);
  }

  function navigate(event: KeyboardEvent) {
    const moves: Record<string, number> = {
      ArrowDown: (selected + 1) % found.length,
      ArrowUp: (selected + found.length - 1) % found.length,
      PageDown: Math.min(selected + pageLength, found.length - 1),
      PageUp: Math.max(selected - pageLength, 0),
    };
    if (found.length === 0 || event.isComposing || !(event.key in moves || event.key === 'Enter')) return;
    event.preventDefault();
    if (event.key === 'Enter') choose(found[selected]);
    else selected = moves[event.key];
  }
</script>

<dialog
  aria-label="Command palette"
  onpointerdown={(event) => event.target === event.currentTarget && onclose()}
  {@attach modal(() => onclose())}
>
  <label>
    <Icon name="search" />
    <input
      role="combobox"
      aria-label="Command"
      aria-expanded="true"
      aria-controls={listId}
      aria-activedescendant={selected < 0 ? undefined : `${listId}-${selected}`}
      placeholder="Type the name of a command or a panel"
      spellcheck="false"
      maxlength="80"
      bind:value={query}
      onkeydown={navigate}
    />
  </label>
  <div id={listId} role="listbox" aria-label="Commands" tabindex="-1">
    {#each found as entry, index (entry.id)}
      {@const { command, label, at } = entry}
      <button
        id="{listId}-{index}"
        class="option"
        role="option"
        tabindex="-1"
        aria-label={label}
        aria-selected={index === selected}
        aria-disabled={!entry.enabled}
        onpointerdown={(event) => event.preventDefault()}
        onclick={() => choose(entry)}
        {@attach (option) => void (index === selected && option.scrollIntoView({ block: 'nearest' }))}
      >
        <span>
          {#each label.split('') as letter, place (place)}{#if at.includes(place)}<mark>
                {letter}
              </mark>{:else}{letter}{/if}{/each}
        </span>
        {#if command.checked?.()}<Icon name="check" size={12} />{/if}
        <small class="truncate">{command.hint === command.label ? '' : command.hint}</small>
        <Keys keys={command.keys?.split(' ')[0]} />
      </button>
    {/each}
  </div>
  {#if found.length === 0}<p role="status">No command has such a name.</p>{/if}
</dialog>

<style>
  dialog {
    width: min(640px, 100vw - 48px);
    margin-top: 52px;
    padding: 0;
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: 10px;
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
    font-size: 12.5px;
  }

  dialog::backdrop {
    background: #0a101a26;
  }

  label {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 0 14px;
    border-bottom: 1px solid var(--border);
    color: var(--muted);
  }

  input {
    flex: 1;
    height: 40px;
    outline: 0;
    color: var(--text);
    font-size: 13.5px;
  }

  div {
    max-height: min(402px, 100vh - 130px);
    padding: 5px;
    overflow: auto;
    scroll-padding: 5px;
  }

  button[aria-disabled='true'] > :global(*) {
    opacity: 0.55;
  }

  mark {
    background: none;
    color: var(--accent);
    font-weight: 700;
  }

  small {
    flex: 1;
    color: var(--muted);
    font-size: 11px;
  }

  p {
    margin: 0 14px 14px;
    color: var(--muted);
  }
</style>
