<script lang="ts">
  import { describeKeys } from '../shell/keys';
  import Icon from '../widgets/Icon.svelte';
  import { commands } from './commands';
  import { editors } from './editors.svelte';

  const { 'editor.save': save, 'editor.find': find } = commands;
</script>

{#if editors.active?.state.readOnly}
  <span class="remark">read-only</span>
{:else if editors.active?.dirty}
  <button class="small-button" title="{save.hint} ({describeKeys(save.keys)})" onclick={save.perform}>Save</button>
{/if}
{#if editors.active}
  <button class="icon-button" aria-label={find.hint} title={find.hint} onclick={find.perform}>
    <Icon name="search" />
  </button>
{/if}
