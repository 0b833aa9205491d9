<!-- @component A line to type an expression in. With `onenter`, Enter hands it over and empties the line. -->
<script lang="ts">
  import { longestKey } from '../../main/protocol/values';

  interface Props {
    label: string;
    placeholder: string;
    value?: string;
    onenter?(text: string): void;
  }

  let { label, placeholder, value = $bindable(''), onenter }: Props = $props();

  function onkeydown({ key, isComposing }: KeyboardEvent) {
    const text = value.trim();
    if (isComposing || (key !== 'Escape' && (key !== 'Enter' || !onenter || !text))) return;
    value = '';
    if (key === 'Enter') onenter?.(text);
  }
</script>

<input
  class="small-field mono"
  aria-label={label}
  spellcheck="false"
  autocomplete="off"
  maxlength={longestKey / 4}
  {placeholder}
  bind:value
  {onkeydown}
/>

<style>
  input {
    width: 100%;
  }
</style>
