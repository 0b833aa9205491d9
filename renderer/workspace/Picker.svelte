<!-- @component Chooses a file or a folder by a few letters of its name. A query may end in `:line` or `:line:column`. -->
<script lang="ts">
  import { flushSync, onMount } from 'svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { type Choice, rankChoices } from './rank-choices';

  interface Props {
    title: string;
    /** What to say when there is nothing to choose from. */
    empty: string;
    load(): Promise<Choice[]>;
    onchoose(path: string, at: { line?: number; column?: number }): unknown;
    onclose(): void;
  }

  let { title, empty, load, onchoose, onclose }: Props = $props();
  const id = $props.id();
  let choices = $state.raw<Choice[]>();
  let loading: Promise<unknown>;
  let query = $state('');
  const [, sought, line, column] = $derived(/^(.*?)(?::(\d*))?(?::(\d*))?$/.exec(query.trim()) ?? []);
  const found = $derived(rankChoices(choices ?? [], sought ?? ''));
  let selected = $derived(found.length > 0 ? 0 : -1);

  onMount(() => void (loading = load().then((loaded) => (choices = loaded))));

  function choose({ path }: Choice) {
    const at = { line: Number(line) || undefined, column: Number(column) || undefined };
    // The focus goes back first, so that the choice may move it.
    flushSync(onclose);
    onchoose(path, at);
  }

  async function onkeydown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (event.isComposing || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    await loading;
    if (found.length === 0) return;
    if (step === undefined) choose(found[selected]);
    else selected = (selected + step) % found.length;
  }
</script>

<Dialog {title} width={560} {onclose}>
  <input
    class="field"
    role="combobox"
    aria-label="Name"
    aria-expanded="true"
    aria-controls={id}
    aria-activedescendant={selected < 0 ? undefined : `${id}-${selected}`}
    placeholder="Type a few letters of its name"
    spellcheck="false"
    maxlength="120"
    bind:value={query}
    {onkeydown}
  />
  <div {id} role="listbox" aria-label={title} tabindex="-1">
    {#each found as choice, index (choice.path)}
      <button
        id="{id}-{index}"
        class="option"
        role="option"
        tabindex="-1"
        aria-selected={index === selected}
        onclick={() => choose(choice)}
        {@attach (option) => void (index === selected && option.scrollIntoView({ block: 'nearest' }))}
      >
        {choice.name}
        <small class="truncate">{choice.place.slice(0, -1)}</small>
      </button>
    {:else}
      {#if choices}<p>{choices.length === 0 ? empty : 'Nothing has such a name.'}</p>{/if}
    {/each}
  </div>
</Dialog>

<style>
  input {
    width: 100%;
  }

  div {
    height: 286px;
    margin-top: 8px;
    overflow: hidden auto;
  }

  small,
  p {
    margin: 0;
    color: var(--muted);
  }
</style>
