<script lang="ts">
  import { boardPreview } from '../editor/board-preview.svelte';
  import { save } from '../export/save';
  import { app } from '../state/app.svelte';
  import Icon from '../widgets/Icon.svelte';
  import { partForm } from './adding/form.svelte';

  const text = $derived(app.target?.boardText);
</script>

{#if text !== undefined}
  <button
    class="small-button"
    title="Save this board and its parts as a board file"
    onclick={() => save('board.yaml', text)}
  >
    <Icon name="save" size={12} />Save board
  </button>
{/if}
{#if app.target?.pins.length && !boardPreview.current}
  <button class="small-button" aria-pressed={partForm.open} onclick={() => (partForm.open = !partForm.open)}>
    <Icon name="plus" size={12} />Add part
  </button>
{/if}
