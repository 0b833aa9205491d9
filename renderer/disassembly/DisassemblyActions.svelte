<script lang="ts">
  import { parseWord } from '../format';
  import { app } from '../state/app.svelte';
  import { place } from './place.svelte';

  function goTo({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    const address = parseWord(input.value.trim().replace(/^(0x)?/i, '0x'));
    if (address !== undefined) place.address = address - (address % 2);
    input.value = '';
  }
</script>

{#if place.address !== undefined}<button class="small-button" onclick={() => (place.address = undefined)}>
    Back to PC
  </button>{/if}
<input
  class="small-field"
  aria-label="Go to address"
  placeholder="Go to address (hex)"
  disabled={!app.inspection}
  onchange={goTo}
/>

<style>
  input {
    width: 128px;
    font-size: 11px;
  }
</style>
