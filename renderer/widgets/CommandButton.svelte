<!-- @component A command as a button of the toolbar. -->
<script lang="ts">
  import type { Command } from '../shell/contribution-types';
  import { describeKeys } from '../shell/keys';
  import Icon from './Icon.svelte';

  interface Props {
    command: Command;
    primary?: boolean;
    /** The label is left to the tooltip. In a narrow window it always is. */
    iconOnly?: boolean;
    /** It has no frame until it is pointed at. */
    quiet?: boolean;
  }

  let { command, primary = false, iconOnly = false, quiet = false }: Props = $props();
  const keys = $derived(describeKeys(command.keys));
  const words = $derived(
    iconOnly && command.hint !== command.label ? `${command.label}: ${command.hint}` : command.hint,
  );
</script>

<!-- Not `disabled`, which would drop the keyboard's focus each time Run or Pause is pressed. -->
<button
  class="button"
  class:primary
  class:quiet
  title={keys ? `${words} (${keys})` : words}
  aria-label={command.label}
  aria-keyshortcuts={command.keys}
  aria-disabled={!command.enabled()}
  aria-pressed={command.checked?.()}
  onclick={() => command.enabled() && command.perform()}
>
  {#if command.icon}<Icon name={command.icon} />{/if}
  {#if !iconOnly}<span class:spare={command.icon}>{command.label}</span>{/if}
</button>

<style>
  button {
    padding: 0 7px;
  }

  button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }

  span {
    padding-right: 2px;
  }

  @media (max-width: 1200px) {
    .spare {
      display: none;
    }
  }
</style>
