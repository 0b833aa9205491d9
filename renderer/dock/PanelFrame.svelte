<!-- @component Keeps one view's failure from taking the window with it. -->
<script lang="ts">
  import { messageOf } from '../../main/protocol/result';
  import type { Panel } from '../shell/contribution-types';
  import Empty from '../widgets/Empty.svelte';

  let { panel }: { panel: Panel } = $props();
</script>

<svelte:boundary onerror={(error) => console.error(error)}>
  <panel.view />
  {#snippet failed(error, reset)}
    <Empty>
      This view has failed: {messageOf(error)}
      <button class="small-button" style:pointer-events="auto" onclick={reset}>Try again</button>
    </Empty>
  {/snippet}
</svelte:boundary>
