<script lang="ts">
  import { tick } from 'svelte';
  import { app } from '../state/app.svelte';

  interface Props {
    name: string;
    text: string;
    /** The text to start an edit from, when `text` is rounded. */
    exact?: string;
    changed?: boolean;
    dim?: boolean;
    /** It can be edited while the machine runs. */
    live?: boolean;
    /** Applies what was typed, or returns false if it cannot be understood. */
    onedit(text: string): boolean;
    onselect?: () => void;
  }

  let { name, text, exact, changed = false, dim = false, live = false, onedit, onselect }: Props = $props();
  let draft = $state<string>();
  let invalid = $state(false);
  let button = $state<HTMLButtonElement>();

  const editable = $derived(live || app.halted);

  $effect(() => {
    if (!editable) draft = undefined;
  });

  function begin() {
    invalid = false;
    if (editable) draft = exact ?? text;
  }

  async function finish(event: KeyboardEvent) {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    invalid = event.key === 'Enter' && !onedit(draft ?? '');
    if (invalid) return;
    draft = undefined;
    await tick();
    button?.focus();
  }

  function takeFocus(input: HTMLInputElement) {
    input.focus();
    input.select();
  }
</script>

{#if draft === undefined}
  <button
    bind:this={button}
    class="mono truncate"
    class:changed
    class:dim={dim && !changed}
    class:halted={app.halted}
    aria-label="{name} {text}"
    title={editable ? 'Double-click or press Enter to edit' : 'Pause to edit'}
    onfocus={onselect}
    onclick={(event) => (event.detail === 1 ? onselect?.() : begin())}
  >
    {text}
  </button>
{:else}
  <input
    class="mono"
    aria-label="New value of {name}"
    aria-invalid={invalid}
    title={invalid ? 'That is not a value that this register can hold' : undefined}
    bind:value={draft}
    onkeydown={finish}
    onblur={() => (draft = undefined)}
    {@attach takeFocus}
  />
{/if}

<style>
  button,
  input {
    width: 100%;
    min-width: 0;
    height: var(--value-height, 17px);
    padding: 0 4px;
    border-radius: 3px;
    line-height: var(--value-height, 17px);
    text-align: inherit;
  }

  button:hover {
    box-shadow: inset 0 0 0 1px var(--border);
  }

  .dim {
    color: var(--faint);
  }

  input[aria-invalid='true'] {
    outline: 2px dashed var(--error);
    background: var(--error-soft);
  }
</style>
