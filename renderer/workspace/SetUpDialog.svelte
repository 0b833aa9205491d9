<script lang="ts">
  import { app } from '../state/app.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { buildNow } from './build.svelte';
  import { closeDialog } from './dialogs.svelte';
  import Form from './Form.svelte';

  const id = $props.id();
  let form = $state<{ board: string; isOwn: boolean; build: string; firmware: string }>();

  void app.request('project.guess', {}).then((guess) => {
    const { board = 'sandbox', build = '', firmware } = guess ?? {};
    form = { board, build, firmware: firmware ?? '', isOwn: firmware !== undefined };
  });

  async function submit() {
    const { board, isOwn, build, firmware } = form!;
    const own = isOwn ? { build: build.trim() || undefined, firmware: firmware.trim() || undefined } : {};
    const verdict = await app.request('project.setUp', { board, ...own });
    if (verdict && verdict.refusal === undefined && own.build) void buildNow({ onlyIfStale: true });
    return verdict;
  }
</script>

{#if form}
  <Dialog title="Set up {app.target?.project?.name}" width={520} onclose={closeDialog}>
    <p>This folder has no tailchain.yaml, which says how to build it and what to run it on. Check these guesses.</p>
    <Form action="Write tailchain.yaml" cancel="Not now" {submit}>
      <label for="{id}-board">Board</label>
      <select id="{id}-board" class="field" bind:value={form.board}>
        {#each app.catalog?.boards ?? [] as { name } (name)}<option value={name}>{name}</option>{/each}
      </select>
      <label for="{id}-kind">Built with</label>
      <select id="{id}-kind" class="field" bind:value={form.isOwn}>
        <option value={true}>Its own tools</option>
        <option value={false}>Tailchain’s compiler and SDK</option>
      </select>
      {#if form.isOwn}
        <label for="{id}-build">Build command</label>
        <input id="{id}-build" class="field mono" spellcheck="false" maxlength="1000" bind:value={form.build} />
        <small>Leave it empty to build elsewhere. The firmware is reloaded whenever it changes.</small>
        <label for="{id}-firmware">Firmware</label>
        <input
          id="{id}-firmware"
          class="field mono"
          required
          pattern=".*\S.*"
          spellcheck="false"
          maxlength="1000"
          placeholder="build/app.elf"
          bind:value={form.firmware}
        />
        <small>The ELF file that the build makes, from this folder.</small>
      {:else}
        <small>Every C, C++ and assembly file in the folder is built.</small>
      {/if}
    </Form>
  </Dialog>
{/if}

<style>
  p {
    margin: 0 0 14px;
    color: var(--muted);
  }
</style>
