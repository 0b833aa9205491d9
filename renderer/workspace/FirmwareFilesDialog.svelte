<!-- @component Puts firmware together from several files, and asks where raw images go. -->
<script lang="ts">
  import type { GatheredFile } from '../../main/protocol/workspace-requests';
  import { chooseFile } from '../shell/open-file';
  import { app } from '../state/app.svelte';
  import Dialog from '../widgets/Dialog.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { closeDialog } from './dialogs.svelte';
  import Form from './Form.svelte';

  let { files }: { files: GatheredFile[] } = $props();

  const FORMATS = { elf: 'ELF', hex: 'Intel HEX', srec: 'S-records', uf2: 'UF2' };
  const typed = $state<Record<number, string>>({});
  const addressOf = ({ id, address }: GatheredFile) => typed[id] ?? address;

  const submit = () =>
    app.request('firmware.load', { addresses: files.map((file) => ({ id: file.id, address: addressOf(file) })) });
</script>

<Dialog title="Firmware files" width={500} onclose={closeDialog}>
  <p>These are loaded together, as a boot loader and an application would be. A raw image needs its address.</p>
  <Form action="Load" {submit}>
    <ul>
      {#each files as file (file.id)}
        <li>
          <span class="name" title={file.name}>{file.name}</span>
          {#if file.format === 'raw'}
            <input
              class="field mono"
              aria-label="Address of {file.name}"
              placeholder="start of flash"
              spellcheck="false"
              maxlength="32"
              bind:value={() => addressOf(file), (text) => (typed[file.id] = text)}
            />
          {:else}
            <span class="format">{FORMATS[file.format]}</span>
          {/if}
          <button
            type="button"
            class="icon-button"
            aria-label="Leave out {file.name}"
            onclick={() => app.request('firmware.leaveOut', { id: file.id })}
          >
            <Icon name="close" />
          </button>
        </li>
      {/each}
    </ul>
    <button type="button" class="button" onclick={() => chooseFile('firmware', { gather: true })}>Add file…</button>
  </Form>
</Dialog>

<style>
  p {
    margin: 0 0 10px;
    color: var(--muted);
  }

  ul {
    grid-column: 1 / -1;
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 140px auto;
    align-items: center;
    gap: 10px;
    min-height: 38px;
    border-bottom: 1px solid var(--border);
  }

  .name {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .format {
    color: var(--muted);
  }
</style>
