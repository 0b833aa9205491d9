<!-- @component The body of a dialog: labels beside their fields, a refusal, and the buttons. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Verdict } from '../../main/protocol/workspace-requests';
  import { closeDialog } from './dialogs.svelte';

  interface Props {
    action: string;
    cancel?: string;
    submit(): Promise<Verdict | undefined>;
    children: Snippet;
  }

  let { action, cancel = 'Cancel', submit, children }: Props = $props();
  let refusal = $state<string>();
  let busy = $state(false);

  async function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    if (busy) return;
    busy = true;
    refusal = (await submit())?.refusal;
    busy = false;
    if (refusal === undefined) closeDialog();
  }
</script>

<form {onsubmit} oninput={() => (refusal = undefined)}>
  <div class="fields">{@render children()}</div>
  {#if refusal}<p role="alert">{refusal}</p>{/if}
  <div class="button-row">
    <button type="button" class="button" onclick={closeDialog}>{cancel}</button>
    <button class="button primary" aria-disabled={busy}>{action}</button>
  </div>
</form>

<style>
  .fields {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    align-items: center;
    gap: 10px 14px;
  }

  .fields > :global(small) {
    grid-column: 2;
    margin-top: -6px;
    color: var(--muted);
    font-size: 11.5px;
    overflow-wrap: anywhere;
  }

  p {
    margin: 12px 0 0;
    color: var(--error);
    overflow-wrap: anywhere;
  }
</style>
