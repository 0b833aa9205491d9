<script lang="ts">
  import { describeKeys } from '../shell/keys';
  import Icon from './Icon.svelte';
  import type { MenuEntry, MenuItem } from './menu.svelte';
  import MenuList from './MenuList.svelte';

  interface Props {
    items: MenuEntry[];
    label: string;
    /** It opens to the right of this, or to the left if there is no room. */
    beside: DOMRect;
    onchoose(item: MenuItem): void;
    /** Leaves a submenu. */
    onback?(): void;
  }

  let { items, label, beside, onchoose, onback }: Props = $props();
  let submenu = $state.raw<{ item: MenuItem; button: HTMLElement }>();
  const margin = 5;

  function place(menu: HTMLElement) {
    // A dialog has no layout until it has been shown.
    queueMicrotask(() => {
      const { width, height } = menu.getBoundingClientRect();
      const left = beside.right + width + margin > innerWidth ? beside.left - width : beside.right;
      menu.style.left = `${Math.max(margin, left)}px`;
      menu.style.top = `${Math.max(margin, Math.min(beside.top - (onback ? margin : 0), innerHeight - height - margin))}px`;
      menu.querySelector('button')?.focus();
    });
  }

  function point(item: MenuItem, button: HTMLElement) {
    if (submenu?.item === item) return;
    button.focus();
    submenu = item.items && item.enabled !== false ? { item, button } : undefined;
  }

  function activate(item: MenuItem, button: HTMLElement) {
    if (item.items) point(item, button);
    else if (item.enabled !== false) onchoose(item);
  }

  function leaveSubmenu() {
    submenu?.button.focus();
    submenu = undefined;
  }

  function navigate(event: KeyboardEvent & { currentTarget: HTMLElement }) {
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    const at = buttons.findIndex((button) => button === document.activeElement);
    const moves: Record<string, number> = { ArrowDown: (at + 1) % buttons.length, ArrowUp: at - 1, Home: 0, End: -1 };
    const initial = (button: HTMLElement) => button.innerText.trim()[0]?.toLowerCase() === event.key;
    if (event.key in moves) buttons.at(moves[event.key])?.focus();
    else if (event.key === 'ArrowRight' && buttons[at]?.ariaHasPopup) buttons[at].click();
    else if (onback && (event.key === 'ArrowLeft' || event.key === 'Escape')) onback();
    else if (/^\w$/.test(event.key)) [...buttons.slice(at + 1), ...buttons].find(initial)?.focus();
    else if (event.key !== 'Tab') return event.stopPropagation();
    event.preventDefault();
    event.stopPropagation();
  }
</script>

<div role="menu" aria-label={label} tabindex="-1" onkeydown={navigate} {@attach place}>
  {#each items as item, index (index)}
    {#if item === 'separator'}
      <hr />
    {:else}
      {@const icon = item.checked ? 'check' : item.icon}
      <button
        role={item.checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
        tabindex="-1"
        title={item.hint === item.label ? undefined : item.hint}
        aria-checked={item.checked}
        aria-disabled={item.enabled === false}
        aria-haspopup={item.items && 'menu'}
        aria-expanded={item.items && submenu?.item === item}
        aria-keyshortcuts={item.keys}
        onpointermove={({ currentTarget }) => point(item, currentTarget)}
        onmousedown={(event) => event.preventDefault()}
        onclick={({ currentTarget }) => activate(item, currentTarget)}
      >
        <i>
          {#if icon}<Icon name={icon} />{/if}
        </i>
        <span class="truncate">{item.label}</span>
        <small aria-hidden="true">{item.items ? '›' : describeKeys(item.keys)}</small>
      </button>
    {/if}
  {/each}
</div>
{#key submenu}
  {#if submenu}
    {@const { item, button } = submenu}
    <MenuList
      items={item.items ?? []}
      label={item.label}
      beside={button.getBoundingClientRect()}
      {onchoose}
      onback={leaveSubmenu}
    />
  {/if}
{/key}

<style>
  div {
    position: fixed;
    top: 0;
    left: 0;
    width: max-content;
    min-width: 170px;
    max-width: 440px;
    max-height: calc(100vh - 10px);
    padding: 4px;
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: 7px;
    background: var(--control);
    box-shadow: var(--shadow);
    user-select: none;
  }

  button {
    display: flex;
    align-items: center;
    gap: 7px;
    width: 100%;
    height: 24px;
    padding: 0 8px 0 6px;
    border-radius: 4px;
    outline: 0;
    text-align: left;
  }

  button:is(:focus, [aria-expanded='true']) {
    background: var(--accent-soft);
  }

  button[aria-disabled='true'] {
    color: var(--faint);
    cursor: default;
  }

  i {
    display: flex;
    flex: 0 0 14px;
  }

  small {
    margin-left: auto;
    padding-left: 18px;
    color: var(--muted);
    font-size: 11px;
    white-space: nowrap;
  }

  hr {
    margin: 4px 6px;
    border: 0;
    border-top: 1px solid var(--border);
  }
</style>
