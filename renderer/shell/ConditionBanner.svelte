<script lang="ts">
  import { app } from '../state/app.svelte';
  import { describeStatus } from './describe-status';
  import Message from './Message.svelte';

  const words = $derived(app.status && describeStatus(app.status));
  const occasion = $derived(`${app.run} ${words?.label}`);
  let dismissed = $state<string>();
</script>

{#if app.lost}
  <Message tone="error" text={app.lost} />
{:else if app.workerDeath !== undefined}
  <Message
    tone="error"
    heading="The emulator stopped"
    text="The run is lost ({app.workerDeath}). Your edits are kept."
    action={{ label: 'Restart the emulator', perform: () => app.request('run.reset', {}) }}
  />
{:else if words?.advice && dismissed !== occasion}
  <Message
    tone={words.tone}
    icon={words.icon}
    heading={words.label}
    text={words.advice}
    ondismiss={() => (dismissed = occasion)}
  />
{/if}
