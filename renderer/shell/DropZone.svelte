<script lang="ts">
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { openFiles } from './open-file';

  let hovering = $state(false);

  /** Captures files before the editor or the dock can take them. Dragged tabs are left alone. */
  function claim(event: DragEvent): boolean {
    if (!event.dataTransfer?.types.includes('Files')) return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  }

  async function drop(event: DragEvent) {
    hovering = false;
    if (claim(event)) await openFiles([...event.dataTransfer!.files]);
  }
</script>

<svelte:window
  ondragovercapture={(event) => (hovering = claim(event))}
  ondragleavecapture={(event) => (hovering &&= event.relatedTarget !== null)}
  ondropcapture={drop}
/>

{#if hovering}
  <div>
    <p>
      <Icon name="chip" size={28} />Drop firmware (ELF, HEX, S-record, UF2, raw), a board file (YAML){app.catalog
        ?.nativeDialogs
        ? ' or a folder'
        : ''}
    </p>
  </div>
{/if}

<style>
  div {
    position: fixed;
    inset: 6px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 10px;
    background: var(--accent-soft);
    pointer-events: none;
  }

  p {
    display: flex;
    align-items: center;
    gap: 12px;
    padding: 18px 24px;
    border-radius: 10px;
    background: var(--control);
    box-shadow: var(--shadow);
    font-size: 16px;
    font-weight: 500;
  }
</style>
