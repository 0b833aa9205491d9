<script lang="ts">
  import { editors } from '../editor/editors.svelte';
  import { app } from '../state/app.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { closeDialog } from './dialogs.svelte';
  import Form from './Form.svelte';

  /** `copying` saves the example that is open, which has its board already. */
  let { copying }: { copying: boolean } = $props();

  const id = $props.id();
  const allBoards = app.catalog?.boards ?? [];
  let start = $state('');
  let wantedBoard = $state<string>();
  let typedName = $state<string>();
  let place = $state('');

  const example = $derived(app.catalog?.examples.find(({ name }) => name === start));
  const boards = $derived(allBoards.filter(({ name }) => example?.boards.includes(name) ?? true));
  const board = $derived(boards.find(({ name }) => name === wantedBoard)?.name ?? example?.boards[0] ?? 'sandbox');
  const name = $derived(typedName ?? `my-${(copying ? app.target?.project?.example : example?.name) ?? 'project'}`);

  async function findPlace(choose: boolean) {
    place = (await app.request('project.place', { choose }))?.folder ?? place;
  }
  void findPlace(false);

  async function submit() {
    if (!copying) return app.request('project.create', { name: name.trim(), example: example?.name, board });
    return (await editors.saveAll()) ? app.request('project.saveAs', { name: name.trim() }) : undefined;
  }
</script>

<Dialog title={copying ? 'Save as project' : 'New project'} width={520} onclose={closeDialog}>
  <Form action={copying ? 'Save' : 'Create'} {submit}>
    {#if !copying}
      <label for="{id}-start">Start from</label>
      <select id="{id}-start" class="field" bind:value={start}>
        <option value="">Template</option>
        <optgroup label="Examples">
          {#each app.catalog?.examples ?? [] as { name, title } (name)}<option value={name}>{title}</option>{/each}
        </optgroup>
      </select>
      <small class="two-lines">{example?.description ?? 'A main.c that prints a line, and works on any board'}</small>
      <label for="{id}-board">Board</label>
      <select id="{id}-board" class="field" bind:value={() => board, (chosen) => (wantedBoard = chosen)}>
        {#each boards as { name } (name)}<option value={name}>{name}</option>{/each}
      </select>
      <small class="two-lines">{boards.find(({ name }) => name === board)?.description}</small>
    {/if}
    <label for="{id}-name">Name</label>
    <input
      id="{id}-name"
      class="field"
      required
      pattern=".*\S.*"
      maxlength="100"
      spellcheck="false"
      bind:value={() => name, (typed) => (typedName = typed)}
      onfocus={({ currentTarget }) => currentTarget.select()}
    />
    <span>Place</span>
    <div>
      <output aria-label="Place">{place}</output>
      {#if app.catalog?.nativeDialogs}
        <button type="button" class="button" onclick={() => findPlace(true)}>Change…</button>
      {/if}
    </div>
    {#if !app.catalog?.nativeDialogs}
      <small>
        A browser cannot choose a folder. For another place, run <code class="mono">tailchain new FOLDER</code>.
      </small>
    {/if}
  </Form>
</Dialog>

<style>
  div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 10px;
  }

  output {
    overflow-wrap: anywhere;
  }

  /* So that the dialog keeps its size while the choice changes. */
  .two-lines {
    min-height: 2.8em;
  }
</style>
