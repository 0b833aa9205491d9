<script lang="ts">
  import Dialog from '../widgets/Dialog.svelte';
  import { currentQuestion } from './ask.svelte';

  const question = $derived(currentQuestion());
</script>

{#if question}
  {#key question}
    <Dialog title={question.title} onclose={() => question.answer(undefined)}>
      {#if question.detail}<p>{question.detail}</p>{/if}
      <div class="button-row">
        {#each question.choices as choice, index (choice)}
          <button class="button" class:primary={index === 0} onclick={() => question.answer(index)}>{choice}</button>
        {/each}
        {#if !question.choices.includes('Cancel')}
          <button class="button" onclick={() => question.answer(undefined)}>Cancel</button>
        {/if}
      </div>
    </Dialog>
  {/key}
{/if}

<style>
  p {
    max-width: 62ch;
    margin: 0;
    white-space: pre-line;
    overflow-wrap: anywhere;
  }
</style>
