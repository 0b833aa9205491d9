<script lang="ts">
  import Dialog from '../widgets/Dialog.svelte';
  import About from './About.svelte';
  import { help } from './help.svelte';
  import KeyList from './KeyList.svelte';

  const onclose = () => (help.showing = undefined);
</script>

{#if help.showing === 'keys'}
  <Dialog title="Keyboard shortcuts" width={780} {onclose}><KeyList /></Dialog>
{:else if help.showing === 'about'}
  <Dialog title="About Tailchain" width={480} {onclose}><About /></Dialog>
{/if}
