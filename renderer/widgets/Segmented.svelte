<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    /** Captions by value. */
    options: Record<Value, string>;
    value: Value;
  }

  let { label, options, value = $bindable() }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each Object.keys(options) as Value[] as option (option)}
    <button type="button" aria-pressed={option === value} onclick={() => (value = option)}>{options[option]}</button>
  {/each}
</div>

<style>
  div {
    display: flex;
    padding: 1px;
    border-radius: 5px;
    background: var(--hover);
  }

  button {
    padding: 1px 8px;
    border-radius: 4px;
    color: var(--muted);
    font-size: 11px;
    white-space: nowrap;
  }

  button[aria-pressed='true'] {
    background: var(--control);
    box-shadow: 0 0 0 1px var(--border);
    color: var(--text);
  }
</style>
