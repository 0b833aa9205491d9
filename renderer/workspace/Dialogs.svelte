<script lang="ts">
  import type { TrustQuestion } from '../../main/protocol/workspace-projects';
  import type { GatheredFile } from '../../main/protocol/workspace-requests';
  import { app } from '../state/app.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import { build } from './build.svelte';
  import { closeDialog, dialogs } from './dialogs.svelte';
  import FirmwareFilesDialog from './FirmwareFilesDialog.svelte';
  import NewProjectDialog from './NewProjectDialog.svelte';
  import Picker from './Picker.svelte';
  import SetUpDialog from './SetUpDialog.svelte';

  let question = $state.raw<TrustQuestion>();
  let gathered = $state.raw<GatheredFile[]>([]);
  const folderToSetUp = $derived(app.target?.project?.isSetUp === false ? app.target.key : undefined);

  $effect(() => app.on('trust.asked', (asked) => (question = asked)));
  $effect(() =>
    app.on('firmware.gathered', ({ files }) => {
      gathered = files;
      dialogs.open = 'firmware-files';
    }),
  );
  $effect(() => {
    if (!build.running) question = undefined;
  });
  $effect(() => {
    if (folderToSetUp !== undefined) dialogs.open = 'set-up';
  });

  function answer(accepted: boolean) {
    question = undefined;
    void app.request('trust.answer', { accepted });
  }

  async function recentChoices() {
    const recent = (await app.request('project.recent', {})) ?? [];
    return recent.map(({ name, path }) => ({ path, name, place: path.slice(0, -name.length) }));
  }
</script>

{#if dialogs.open === 'new' || dialogs.open === 'save-as'}
  <NewProjectDialog copying={dialogs.open === 'save-as'} />
{:else if dialogs.open === 'set-up' && folderToSetUp !== undefined}
  {#key folderToSetUp}<SetUpDialog />{/key}
{:else if dialogs.open === 'firmware-files'}
  <FirmwareFilesDialog files={gathered} />
{:else if dialogs.open === 'recent'}
  <Picker
    title="Open recent"
    empty="Projects and firmware that you open are listed here."
    load={recentChoices}
    onchoose={(path) => app.request('project.openRecent', { path })}
    onclose={closeDialog}
  />
{/if}

{#if question}
  <Dialog title={question.message} width={480} onclose={() => answer(false)}>
    <p>{question.detail}</p>
    <div class="button-row">
      <button class="button" onclick={() => answer(false)}>Cancel</button>
      <button class="button primary" onclick={() => answer(true)}>{question.action}</button>
    </div>
  </Dialog>
{/if}

<style>
  p {
    margin: 0;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
